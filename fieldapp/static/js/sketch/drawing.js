// The shapes of a sketch, with this page's undo and redo. A change maps ids to shapes, or to null.
export class Drawing {
  shapes = new Map();
  revision = 0;
  done = [];
  undone = [];

  constructor(onChange) {
    this.onChange = onChange;
  }

  /** The server's shapes, under the changes that it has yet to get. */
  load(shapes, waiting) {
    const all = Object.entries(Object.assign({}, shapes, ...waiting.map((item) => item.changes)));
    this.shapes = new Map(all.filter(([, shape]) => shape));
  }

  get top() {
    return Math.max(0, ...[...this.shapes.values()].map((shape) => shape.z)) + 1;
  }

  change(changes) {
    if (!Object.keys(changes).length) return;
    this.undone = [];
    this.#apply(changes, this.done);
  }

  undo() {
    if (this.done.length) this.#apply(this.done.pop(), this.undone);
  }

  redo() {
    if (this.undone.length) this.#apply(this.undone.pop(), this.done);
  }

  #apply(changes, history) {
    history.push(Object.fromEntries(Object.keys(changes).map((id) => [id, this.shapes.get(id) ?? null])));
    for (const [id, shape] of Object.entries(changes)) {
      if (shape) this.shapes.set(id, shape);
      else this.shapes.delete(id);
    }
    this.revision += 1;
    this.onChange(changes);
  }
}
