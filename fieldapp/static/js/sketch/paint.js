// Shapes and figures as SVG, drawn as drawing/sketch_sheet.py draws them.
import { outline, placed } from "./geometry.js";

const CAPITAL = 0.73; // height of a capital letter, for a font size of 1

export function svg(name, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) node.setAttribute(key, value);
  node.append(...children);
  return node;
}

const line = (points, width, colour) => svg("polyline", { points: points.join(" "), stroke: colour, "stroke-width": width });

function label(text, [x, y], size, colour) {
  return svg("text", { x, y: y + (size * CAPITAL) / 2, fill: colour, "font-size": size, "stroke-width": size / 4.5 }, text);
}

export function figureParts({ parts }) {
  return parts.map((part) => {
    if (part.line) return line(part.line, part.width, part.colour);
    if (part.fill) return svg("polygon", { points: part.fill.join(" "), fill: part.colour });
    return label(part.text, part.at, part.size, part.colour);
  });
}

export function paintShape(shape, scene, rules) {
  if (!shape.size) return svg("g", {}, ...strokes(shape, scene, rules));
  const parts = shape.type === "text"
    ? [label(shape.text, [0, 0], 100 * rules.letters, rules.colours[shape.colour])]
    : figureParts(scene.figures.get(shape.figure) ?? { parts: [] });
  return svg("g", { transform: `translate(${shape.points[0]}) rotate(${shape.angle}) scale(${shape.size / 100})` }, ...parts);
}

function strokes(shape, scene, rules) {
  const lines = [outline(shape)];
  if (shape.type === "arrow") {
    const [start, end] = shape.points;
    lines.push(rules.arrowHead.map((point) => placed(point, end, Math.atan2(end[1] - start[1], end[0] - start[0]))));
  }
  return [
    ...(scene.photo ? lines : []).map((points) => line(points, rules.stroke + rules.halo, "#fff")),
    ...lines.map((points) => line(points, rules.stroke, rules.colours[shape.colour])),
  ];
}

export function paintBackground(scene, rules) {
  const { side, grid, gridPen, footprintPen } = rules;
  const whole = { width: side, height: side };
  const steps = Array.from({ length: side / grid - 1 }, (_, index) => (index + 1) * grid);
  const backing = scene.photo
    ? [svg("image", { ...whole, href: scene.photo })]
    : steps.flatMap((n) => [line([[n, 0], [n, side]], ...gridPen), line([[0, n], [side, n]], ...gridPen)]);
  return [
    svg("rect", { ...whole, fill: "#fff" }),
    ...backing,
    ...scene.rings.map((ring) => line(ring, ...footprintPen)),
    ...scene.fixtures.map((shape) => paintShape(shape, scene, rules)),
  ];
}
