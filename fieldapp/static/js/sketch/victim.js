// The V of a location, as `victim` in doctrine/sketch_figures.py draws it. A test holds the two together.
import { placed } from "./geometry.js";

const [INK, ORANGE, GREY] = ["#111111", "#c2410c", "#666666"];
const ARROWS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"];
const V = [[0, 0], [15, -40], [30, -40], [8, 16], [-8, 16], [-30, -40], [-15, -40]];
const POINTER = [[-16, 4], [2, 4], [2, 11], [17, 0], [2, -11], [2, -4], [-16, -4]];

export function victimFigure(name, lines, arrow) {
  const old = lines.filter((line) => line.struck).slice(0, -3);
  const shown = lines.filter((line) => !old.includes(line));
  const parts = [{ text: name, at: [0, -54], size: 20, colour: INK }, { fill: V, colour: ORANGE }];
  shown.forEach(({ text, struck }, row) => {
    const y = 35 + 29 * row;
    parts.push({ text, at: [0, y], size: 28, colour: struck ? GREY : INK });
    if (struck) parts.push({ line: [[-30, y + 6], [30, y - 6]], colour: ORANGE, width: 3 });
  });
  if (ARROWS.includes(arrow)) {
    const [centre, angle] = [[arrow.endsWith("w") ? -48 : 48, -10], ((ARROWS.indexOf(arrow) - 2) * Math.PI) / 4];
    parts.push({ fill: POINTER.map((point) => placed(point, centre, angle)), colour: ORANGE });
  }
  return { name, parts, turns: false, reach: [Math.max(66, 8 * name.length), 66, 21 + 29 * shown.length] };
}
