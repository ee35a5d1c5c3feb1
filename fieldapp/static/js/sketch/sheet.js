// The sheet on the screen: its zoom, the shapes shown, and which one lies under a finger.
import { clamp, distanceToLine, distanceToStamp, keptWhole, outline } from "./geometry.js";
import { paintBackground, paintShape, svg } from "./paint.js";

const CLOSEST_ZOOM = 8;
const REACH_PX = 24;

export class Sheet {
  #shown = new Map(); // id: what #paint gives, from the bottom up
  #background = svg("g");
  #shapes = svg("g", { class: "shapes" });
  #frame = svg("rect", { class: "selected" });

  constructor(element, rules) {
    Object.assign(this, { element, rules });
    // The inner svg cuts off what overhangs the sheet, as the picture does.
    element.append(svg("svg", { width: rules.side, height: rules.side }, this.#background, this.#shapes), this.#frame);
    this.#look(1, [0, 0]);
  }

  setScene(scene) {
    const signature = JSON.stringify({ ...scene, shapes: null });
    if (signature === this.signature) return false;
    Object.assign(this, { signature, scene: { ...scene, figures: new Map(scene.figures) } });
    this.#background.replaceChildren(...paintBackground(this.scene, this.rules));
    this.#shown.clear();
    return true;
  }

  /** Only the shapes that changed are painted again. */
  show(shapes, selected) {
    const painted = [...shapes].map(([id, given]) => {
      const old = this.#shown.get(id);
      return [id, old?.given === given ? old : this.#paint(given)];
    });
    painted.sort(([a, one], [b, other]) => one.layer - other.layer || one.shape.z - other.shape.z || (a < b ? -1 : 1));
    this.#shown = new Map(painted);
    const nodes = new Set([...this.#shown.values()].map(({ node }) => node));
    for (const node of [...this.#shapes.children]) if (!nodes.has(node)) node.remove();
    let next = this.#shapes.firstChild;
    for (const node of nodes) {
      if (node === next) next = next.nextSibling;
      else this.#shapes.insertBefore(node, next);
    }
    this.#outline(this.#shown.get(selected)?.node);
  }

  fade(id, faded) {
    this.#shown.get(id)?.node.classList.toggle("faded", faded);
  }

  /** The nearest shape within a fingertip; the upper one if two are as near. */
  shapeAt(point, reach = REACH_PX) {
    let [found, nearest] = [null, reach * this.unitsPerPixel];
    for (const [id, { shape, node }] of this.#shown) {
      if (!node.firstChild) continue;
      const gap = shape.size ? distanceToStamp(point, shape, node.getBBox()) : distanceToLine(point, outline(shape));
      if (gap <= nearest) [found, nearest] = [id, gap];
    }
    return found;
  }

  get unitsPerPixel() {
    return 1 / this.element.getScreenCTM().a;
  }

  fromScreen([left, top]) {
    const { x, y } = new DOMPoint(left, top).matrixTransform(this.element.getScreenCTM().inverse());
    return [x, y];
  }

  /** Zoom by `factor`, and bring what is at the screen point `from` to `to`. */
  slide(from, to, factor = 1) {
    const zoom = clamp(this.zoom * factor, 1, CLOSEST_ZOOM);
    const [held, target] = [from, to].map((point) => this.fromScreen(point));
    this.#look(zoom, this.corner.map((edge, axis) => held[axis] - ((target[axis] - edge) * this.zoom) / zoom));
  }

  /** Closer by steps, then back to the whole sheet. */
  stepZoom() {
    const { x, y, width, height } = this.element.getBoundingClientRect();
    const middle = [x + width / 2, y + height / 2];
    this.slide(middle, middle, this.zoom > 2.5 ? 0 : 2);
  }

  #paint(given) {
    const reach = this.scene.figures.get(given.figure)?.reach;
    const shape = reach ? keptWhole(given, reach, this.rules.side) : given;
    return { given, shape, layer: reach ? 1 : 0, node: paintShape(shape, this.scene, this.rules) };
  }

  #look(zoom, corner) {
    const span = this.rules.side / zoom;
    const spare = (this.rules.side - span) * 0.1; // so that an edge can be brought from under the buttons
    Object.assign(this, { zoom, corner: corner.map((edge) => clamp(edge, -spare, this.rules.side - span + spare)) });
    this.element.setAttribute("viewBox", [...this.corner, span, span].join(" "));
  }

  #outline(node) {
    const { x, y, width, height } = node?.getBBox() ?? {};
    const box = node ? { x: x - 8, y: y - 8, width: width + 16, height: height + 16 } : { width: 0, height: 0 };
    for (const [key, value] of Object.entries(box)) this.#frame.setAttribute(key, value);
    this.#frame.setAttribute("transform", node?.getAttribute("transform") ?? "scale(1)");
  }
}
