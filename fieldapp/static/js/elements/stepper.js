// A count. Blank means unknown, and lies one step below zero.
import { define, onTap, type } from "../inputs.js";

define("stepper", (element) => {
  const input = element.querySelector("input");
  onTap(element, "value", (button) => type(input, button.dataset.value));
  onTap(element, "step", (button) => {
    const step = Number(button.dataset.step);
    const now = Number.parseInt(input.value.replace(/\s/g, ""), 10);
    const next = Number.isNaN(now) ? Math.max(step, 0) : now + step;
    type(input, next < 0 ? "" : Math.min(next, Number(element.dataset.max)));
  });
});
