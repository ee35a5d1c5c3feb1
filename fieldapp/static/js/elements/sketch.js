// The sketch editor, and what its buttons do.
import { define, onTap } from "../inputs.js";
import { Editor } from "../sketch/editor.js";
import { clamp } from "../sketch/geometry.js";
import { fillBlank } from "../sketch/kept.js";
import { Panel } from "../sketch/panel.js";
import { watchPointers } from "../sketch/pointers.js";

const GROWTH = 1.25;
const TURN = 45;

function resize(editor, factor) {
  editor.alter({ size: clamp(Math.round(editor.selection.size * factor), ...editor.rules.sizes) });
}

const ACTIONS = {
  undo: ({ drawing }) => drawing.undo(),
  redo: ({ drawing }) => drawing.redo(),
  zoom: ({ sheet }) => sheet.stepZoom(),
  dismiss: ({ panel }) => panel.showProblem(""),
  smaller: (editor) => resize(editor, 1 / GROWTH),
  larger: (editor) => resize(editor, GROWTH),
  turn: (editor) => editor.alter({ angle: (editor.selection.angle + TURN) % 360 }),
  remove: ({ drawing, selected }) => drawing.change({ [selected]: null }),
  async reword(editor) {
    const text = await editor.askText(editor.selection.text);
    if (text) editor.alter({ text });
  },
  colour(editor) {
    const names = Object.keys(editor.rules.colours).sort().reverse();
    editor.colour = names[(names.indexOf(editor.colour) + 1) % names.length];
    if (editor.tool === "select" && editor.selection?.colour) editor.alter({ colour: editor.colour });
  },
};

define("sketch", async (element, signal) => {
  if (element.dataset.address.endsWith("/blank/shapes") && !(await fillBlank(element))) return;
  const panel = new Panel(element);
  const editor = new Editor(element, panel, signal);

  function choose(choice) {
    Object.assign(editor, { selected: null, ...choice });
    panel.openPalette(false);
    editor.render();
  }

  onTap(element, "tool", ({ dataset: { tool } }) => {
    if (tool === "stamp") panel.openPalette(panel.palette.hidden);
    else choose({ tool, placing: tool === "text" });
  });
  onTap(element, "figure", ({ dataset: { figure } }) => choose({ tool: "stamp", figure, placing: true }));
  onTap(element, "do", (button) => {
    ACTIONS[button.dataset.do](editor);
    editor.render();
  });
  watchPointers(editor.sheet, (screen) => editor.begin(screen));
  document.body.addEventListener("changed", () => editor.refresh(), { signal });
  element.dataset.ready = "";
});
