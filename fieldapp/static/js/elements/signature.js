// A signature drawn by finger, into its input: strokes parted by ";", each a run of "x,y".
import { define, onTap, type } from "../inputs.js";

const STEP = 4;

define("signature", (element) => {
  const [input, pad, ink] = ["input", "svg.signature", "svg.signature path"].map((part) => element.querySelector(part));
  const { width, height } = pad.viewBox.baseVal;
  let last;

  function add(event, joint) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(pad.getScreenCTM().inverse());
    if (joint === " " && Math.hypot(x - last.x, y - last.y) < STEP) return;
    last = { x, y };
    const point = [[x, width], [y, height]].map(([at, limit]) => Math.round(Math.min(Math.max(at, 0), limit)));
    type(input, input.value + (input.value && joint) + point.join(","));
  }

  function draw() {
    const strokes = input.value.split(";").filter((each) => /^[\d, ]+$/.test(each));
    ink.setAttribute("d", strokes.map((each) => `M${each.split(" ")[0]} ${each}`).join(""));
  }

  pad.addEventListener("pointerdown", (event) => {
    pad.setPointerCapture(event.pointerId);
    add(event, ";");
  });
  pad.addEventListener("pointermove", (event) => pad.hasPointerCapture(event.pointerId) && add(event, " "));
  onTap(element, "wipe", () => type(input, ""));
  input.addEventListener("input", draw);
  draw();
});
