// The buttons, palette and messages round the sheet.
import { figureParts, svg } from "./paint.js";

export class Panel {
  constructor(element) {
    this.find = (selector) => element.querySelector(selector);
    this.all = (selector) => element.querySelectorAll(selector);
    this.palette = this.find(".sketch-palette");
  }

  show({ tool, colour, placing, selection, drawing, rules, sheet }) {
    const button = (name) => this.find(`[data-do=${name}]`);
    for (const each of this.all("[data-tool]")) each.setAttribute("aria-pressed", each.dataset.tool === tool);
    for (const each of this.all("[data-colour]")) each.hidden = each.dataset.colour !== colour;
    this.find(".sketch-ink").style.background = rules.colours[colour];
    this.find("[data-hint]").hidden = !placing;
    this.find(".sketch-selection").hidden = !selection;
    button("undo").disabled = !drawing.done.length;
    button("redo").disabled = !drawing.undone.length;
    button("smaller").hidden = button("larger").hidden = !selection?.size;
    button("reword").hidden = !selection?.text;
    button("turn").hidden = !selection?.text && !sheet.scene.figures.get(selection?.figure)?.turns;
  }

  showState(state) {
    for (const each of this.all("[data-state]")) each.hidden = each.dataset.state !== state;
  }

  showProblem(message) {
    this.find("[data-problem]").hidden = !message;
    this.find("[data-problem] span").textContent = message;
  }

  /** The Vs come first. */
  showFigures(figures) {
    const rank = ([key]) => Number(!key.startsWith("location:"));
    const offered = [...figures].filter(([key]) => key !== "scale").sort((a, b) => rank(a) - rank(b));
    this.find("[data-figures]").replaceChildren(...offered.map(([key, figure]) => figureButton(key, figure)));
    if (!this.palette.hidden) this.openPalette(true);
  }

  openPalette(open) {
    this.palette.hidden = !open;
    for (const picture of open ? this.all("[data-figure] svg") : []) {
      const { x, y, width, height } = picture.getBBox();
      picture.setAttribute("viewBox", [x - 6, y - 6, width + 12, height + 12].join(" "));
    }
  }

  /** One line, or nothing if the box is closed. */
  askText(text) {
    const [dialog, input] = [this.find("dialog"), this.find("dialog input")];
    [input.value, dialog.returnValue] = [text, ""];
    dialog.showModal();
    return new Promise((resolve) => {
      dialog.onclose = () => resolve(dialog.returnValue && input.value.replace(/[\p{Cc}\p{Cs}]/gu, " ").trim());
    });
  }
}

function figureButton(key, figure) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "button" });
  const name = Object.assign(document.createElement("span"), { textContent: figure.name });
  button.dataset.figure = key;
  button.append(svg("svg", { "aria-hidden": true }, ...figureParts(figure)), name);
  return button;
}
