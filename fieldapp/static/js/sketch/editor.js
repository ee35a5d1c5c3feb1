// What is being drawn, with which tool, and how that is kept in step with the server.
import { Drawing } from "./drawing.js";
import { clamp } from "./geometry.js";
import { unsentStart } from "./kept.js";
import { Outbox, ask, reasonOf } from "./outbox.js";
import { Sheet } from "./sheet.js";
import { TOOLS } from "./tools.js";

export class Editor {
  tool = "free";
  colour = "black";
  figure = null;
  placing = false;
  selected = null;
  #draft = {};
  #refreshes = 0;

  constructor(element, panel, signal) {
    this.panel = panel;
    this.address = element.dataset.address;
    this.rules = JSON.parse(element.dataset.conventions);
    this.sheet = new Sheet(element.querySelector(".sketch-sheet"), this.rules);
    this.outbox = new Outbox(this.address, signal, (state) => panel.showState(state), (message, dropped) => {
      panel.showProblem(message);
      if (dropped) this.refresh();
    });
    this.drawing = new Drawing((changes) => {
      this.outbox.add(changes);
      this.render();
    });
    this.#load(JSON.parse(element.dataset.scene), this.outbox.waiting);
    this.outbox.ready.then(() => this.#load(JSON.parse(element.dataset.scene), this.outbox.waiting));
  }

  begin(screen) {
    this.selected = null;
    this.placing = false;
    this.render();
    return TOOLS[this.tool](this, screen);
  }

  pointAt(screen) {
    return this.sheet.fromScreen(screen).map((value) => clamp(Math.round(value), 0, this.rules.side));
  }

  askText(text) {
    return this.panel.askText(text);
  }

  preview(changes) {
    this.#draft = changes;
    this.render();
  }

  commit() {
    const changes = this.#draft;
    this.#draft = {};
    this.drawing.change(changes);
    this.render();
  }

  get selection() {
    return this.drawing.shapes.get(this.selected);
  }

  alter(fields) {
    if (this.selection) this.drawing.change({ [this.selected]: { ...this.selection, ...fields } });
  }

  render() {
    this.sheet.show(new Map([...this.drawing.shapes, ...Object.entries(this.#draft)]), this.selected);
    this.panel.show(this);
  }

  /** Take in other people's shapes and the present counts. */
  async refresh() {
    const [turn, revision, waiting] = [++this.#refreshes, this.drawing.revision, this.outbox.waiting];
    let scene;
    try {
      if (await unsentStart(this.address)) throw new Error("The server does not know this sketch yet.");
      const response = await ask(this.address);
      if (response.headers.has("X-Kept")) throw new Error("A kept copy may lack the last strokes.");
      if (!response.ok) return this.panel.showProblem(await reasonOf(response));
      scene = await response.json();
    } catch {
      return setTimeout(() => turn === this.#refreshes && this.sheet.element.isConnected && this.refresh(), 3000);
    }
    if (turn !== this.#refreshes) return;
    // An answer older than the last stroke would wipe that stroke off the screen.
    if (revision === this.drawing.revision) this.#load(scene, waiting);
    else this.refresh();
  }

  #load(scene, waiting) {
    if (this.sheet.setScene(scene)) this.panel.showFigures(this.sheet.scene.figures);
    this.drawing.load(scene.shapes, waiting);
    this.render();
  }
}
