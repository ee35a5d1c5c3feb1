// Symbols and names on one canvas, so that thousands of worksites stay fluid.
// Text is only ever drawn, never parsed, so it stays text.
import L from "./leaflet.js";
import { colours, tones } from "./colours.js";

const RADIUS = 13;
const CELL = 10;
const TAP_PX = 26;

/** Which parts of the screen are taken, so that nothing is written over something else. */
class Room {
  taken = new Set();
  claim(x, y, width, height) {
    const cells = [];
    for (let i = Math.round(x / CELL); i < Math.round((x + width) / CELL); i++) {
      for (let j = Math.round(y / CELL); j < Math.round((y + height) / CELL); j++) cells.push(i * 4096 + j);
    }
    if (cells.some((cell) => this.taken.has(cell))) return false;
    for (const cell of cells) this.taken.add(cell);
    return true;
  }
}

export const Overlay = L.Layer.extend({
  worksites: [], // most urgent first
  names: [], // {text, short, at, kind, minZoom, towards}
  shown: [],

  onAdd(map) {
    this.canvas = L.DomUtil.create("canvas", "overlay leaflet-zoom-hide", map.getPane("markerPane"));
    this.canvas.style.position = "absolute";
  },
  onRemove() {
    this.canvas.remove();
  },
  getEvents() {
    return { moveend: this.draw, resize: this.draw };
  },

  draw() {
    const map = this._map;
    const size = map.getSize();
    const ratio = window.devicePixelRatio;
    Object.assign(this.canvas, { width: size.x * ratio, height: size.y * ratio });
    Object.assign(this.canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(this.canvas, map.containerPointToLayerPoint([0, 0]));
    const pen = this.canvas.getContext("2d");
    pen.scale(ratio, ratio);
    Object.assign(pen, { textBaseline: "middle", lineJoin: "round" });

    const view = map.getBounds().pad(0.03);
    const room = new Room();
    this.shown = this.worksites
      .filter((worksite) => view.contains([worksite.lat, worksite.lon]))
      .map((worksite) => {
        const { x, y } = map.latLngToContainerPoint([worksite.lat, worksite.lon]);
        return { worksite, x, y, whole: room.claim(x - RADIUS, y - RADIUS, 2 * RADIUS, 2 * RADIUS) };
      });
    const whole = this.shown.filter((each) => each.whole);
    for (const each of this.shown.toReversed()) if (!each.whole) drawDot(pen, each);
    for (const each of whole) drawCode(pen, room, each);
    for (const name of this.names) {
      if (map.getZoom() >= name.minZoom && view.contains(name.at)) drawName(pen, room, map, name);
    }
    for (const each of whole.toReversed()) drawSymbol(pen, each);
  },

  /** The worksite nearest to a tap, if one is within a finger's reach. */
  near(point) {
    const reach = ({ x, y }) => Math.hypot(x - point.x, y - point.y);
    const close = this.shown.filter((each) => reach(each) < TAP_PX);
    return close.sort((a, b) => reach(a) - reach(b))[0];
  },
});

const toneOf = (worksite) => tones[worksite.state === "finished" ? "finished" : worksite.tone];

function drawDot(pen, { worksite, x, y }) {
  pen.beginPath();
  pen.arc(x, y, 4, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: worksite.trapped ? tones.live[0] : toneOf(worksite)[0], strokeStyle: colours.muted, lineWidth: 1 });
  pen.fill();
  pen.stroke();
}

function drawSymbol(pen, { worksite, x, y }) {
  const [fill, ink] = toneOf(worksite);
  const active = worksite.state === "active";
  pen.beginPath();
  if (active) pen.roundRect(x - RADIUS, y - RADIUS, 2 * RADIUS, 2 * RADIUS, 3);
  else pen.arc(x, y, RADIUS - 1, 0, 2 * Math.PI);
  Object.assign(pen, { strokeStyle: colours.halo, lineWidth: active ? 7 : 4 });
  pen.stroke();
  pen.fillStyle = fill;
  pen.fill();
  Object.assign(pen, { strokeStyle: active ? colours.active : colours.ink, lineWidth: active ? 4 : 1.5 });
  pen.stroke();
  Object.assign(pen, { fillStyle: ink, font: "800 15px Inter, sans-serif", textAlign: "center" });
  pen.fillText(worksite.letter ?? "", x, y + 1);
  if (worksite.state === "finished") pen.fillRect(x - RADIUS - 2, y - 1, 2 * RADIUS + 4, 2);
}

function drawCode(pen, room, { worksite, x, y }) {
  Object.assign(pen, { font: "700 13px Inter, sans-serif", textAlign: "left" });
  const alive = worksite.trapped ? ` L-${worksite.trapped}` : "";
  const width = pen.measureText(worksite.code + alive).width;
  const places = [[x + RADIUS + 4, y], [x - RADIUS - 4 - width, y], [x - width / 2, y + RADIUS + 10], [x - width / 2, y - RADIUS - 9]];
  const place = places.find(([left, middle]) => room.claim(left, middle - 7, width, 14));
  if (!place) return;
  write(pen, worksite.code, ...place, colours.ink);
  write(pen, alive, place[0] + pen.measureText(worksite.code).width, place[1], colours.live);
}

function drawName(pen, room, map, { text, short, at, kind, towards }) {
  const { x, y } = map.latLngToContainerPoint(at);
  const next = towards ? map.latLngToContainerPoint(towards) : { x: x + 1, y };
  const angle = Math.atan((next.y - y) / (next.x - x)) || 0;
  Object.assign(pen, { font: `${kind === "sector" ? "800 15px" : "500 12px"} Inter, sans-serif`, textAlign: "center" });
  const length = pen.measureText(text).width;
  const [width, height] = [Math.cos(angle), Math.sin(angle)].map((part) => Math.max(14, Math.abs(part) * length));
  const shifts = kind === "sector" ? [0, -10, 10, -20, 20, -30, 30, -40, 40] : [0];
  const shift = shifts.find((down) => room.claim(x - width / 2, y + down - height / 2, width, height));
  if (shift === undefined) return short && drawName(pen, room, map, { text: short, at, kind });
  pen.save();
  pen.translate(x, y + shift);
  pen.rotate(angle);
  write(pen, text, 0, 0, kind === "sector" ? colours.sector : colours.muted);
  pen.restore();
}

function write(pen, text, x, y, colour) {
  Object.assign(pen, { strokeStyle: colours.halo, lineWidth: 4, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
