// Symbols and names on one canvas, so that thousands of worksites stay fluid.
// Text is only ever drawn, never parsed, so it stays text.
import L from "./leaflet.js";
import { colours, tones } from "./colours.js";
import { mercatorX, mercatorY } from "./mercator.js";

const RADIUS = 13;
const DOT = 4;
const CELL = 4;
const TAP_PX = 28;
const SYMBOL_LIMIT = 100;

/** Which parts of the screen are taken, so that nothing is written over something else. */
class Room {
  taken = new Set();
  symbols = 0;
  claim(x, y, width, height) {
    const cells = [];
    for (let i = Math.round(x / CELL); i < Math.round((x + width) / CELL); i++) {
      for (let j = Math.round(y / CELL); j < Math.round((y + height) / CELL); j++) {
        if (this.taken.has(i * 4096 + j)) return false;
        cells.push(i * 4096 + j);
      }
    }
    for (const cell of cells) this.taken.add(cell);
    return true;
  }
}

export const Overlay = L.Layer.extend({
  worksites: [], // most urgent first
  names: [], // {text, short, at, kind, minZoom, towards}
  places: [],
  shown: [],
  targets: [], // what a tap can reach: {kind, id, at, x, y}

  onAdd(map) {
    this.canvas = L.DomUtil.create("canvas", "overlay leaflet-zoom-hide", map.getPane("markerPane"));
    this.canvas.style.position = "absolute";
  },
  onRemove() {
    this.canvas.remove();
  },
  getEvents() {
    return { move: this.drawSoon, moveend: this.draw, resize: this.draw };
  },
  drawSoon() {
    this.frame ||= requestAnimationFrame(() => this.catchUp());
  },
  /** Do now the drawing that waits for the next frame, if any does. */
  catchUp() {
    if (!this.frame) return;
    this.frame = cancelAnimationFrame(this.frame);
    if (this._map && !this._map._animatingZoom) this.draw();
  },

  draw() {
    this.frame = cancelAnimationFrame(this.frame);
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
    const [south, west, north, east] = [view.getSouth(), view.getWest(), view.getNorth(), view.getEast()];
    const room = new Room();
    const [world, corner] = [256 * 2 ** map.getZoom(), map.containerPointToLayerPoint([0, 0]).add(map.getPixelOrigin())];
    this.shown = this.worksites
      .filter(({ lat, lon }) => lat > south && lat < north && lon > west && lon < east)
      .map((worksite) => {
        const x = Math.round(mercatorX(worksite.lon) * world) - corner.x;
        const y = Math.round(mercatorY(worksite.lat) * world) - corner.y;
        // Zoomed far out, only the most urgent get a symbol; the rest would hide the pattern.
        return { worksite, x, y, whole: room.symbols < SYMBOL_LIMIT && room.claim(x - RADIUS, y - RADIUS, 2 * RADIUS, 2 * RADIUS) && ++room.symbols };
      });
    const whole = this.shown.filter((each) => each.whole);
    const places = this.places.filter(({ at }) => view.contains(at)).map((place) => ({ ...place, kind: "place", ...map.latLngToContainerPoint(place.at) }));
    for (const { x, y } of places) room.claim(x - 20, y - 12, 40, 24);
    this.targets = places;
    drawDots(pen, this.shown.filter((each) => !each.whole), ratio);
    for (const each of whole) drawCode(pen, room, each);
    for (const name of this.names) {
      const spot = map.getZoom() >= name.minZoom && view.contains(name.at) && drawName(pen, room, map, name);
      if (spot && name.id) this.targets = [...this.targets, { ...name, ...spot }];
    }
    for (const each of places) drawPlace(pen, room, each);
    for (const each of whole.toReversed()) drawSymbol(pen, each);
  },

  /** What is nearest to a tap, if anything is within a finger's reach. */
  near(point) {
    this.catchUp();
    const reach = ({ x, y, whole }) => Math.hypot(x - point.x, y - point.y) - (whole ? RADIUS : 0);
    const [hit] = [...this.shown, ...this.targets].filter((each) => Math.hypot(each.x - point.x, each.y - point.y) < TAP_PX).sort((a, b) => reach(a) - reach(b));
    return hit?.worksite ? { ...this.find(hit.worksite.id), crowded: !hit.whole } : hit;
  },

  /** A worksite or a place as {kind, id, at}. */
  find(id) {
    const worksite = this.worksites.find((each) => each.id === id);
    if (worksite) return { kind: "worksite", id, at: [worksite.lat, worksite.lon] };
    const place = this.places.find((each) => each.id === id);
    return place && { kind: "place", id, at: place.at };
  },
});

const toneOf = (worksite) => tones[worksite.state === "finished" ? "finished" : worksite.tone];

/** The most urgent end on top. Copying a picture costs far less than tracing a circle. */
function drawDots(pen, dots, ratio) {
  const [pictures, side] = [{}, 2 * DOT + 2];
  for (const { worksite, x, y } of dots.reverse()) {
    const fill = worksite.trapped ? tones.live[0] : toneOf(worksite)[0];
    pen.drawImage((pictures[fill] ??= dotPicture(fill, side, ratio)), x - side / 2, y - side / 2, side, side);
  }
}

function dotPicture(fillStyle, side, ratio) {
  const width = Math.ceil(side * ratio);
  const pen = Object.assign(document.createElement("canvas"), { width, height: width }).getContext("2d");
  pen.scale(width / side, width / side);
  pen.arc(side / 2, side / 2, DOT, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle, strokeStyle: colours.muted, lineWidth: 1 });
  pen.fill();
  pen.stroke();
  return pen.canvas;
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
  if (!worksite.teams) return;
  const teams = worksite.teams.join(", ");
  pen.font = "600 12px Inter, sans-serif";
  const length = pen.measureText(teams).width;
  const under = [[place[0], place[1] + 15], [x - length / 2, y + RADIUS + 11]].find(([left, middle]) => room.claim(left, middle - 5, length, 10));
  if (under) write(pen, teams, ...under, colours.active);
}

function drawPlace(pen, room, { sign, colour, name, x, y }) {
  Object.assign(pen, { font: "800 13px Inter, sans-serif", textAlign: "center", strokeStyle: "#fff", lineWidth: 3, fillStyle: colour });
  const width = Math.max(24, pen.measureText(sign).width + 12);
  pen.beginPath();
  pen.roundRect(x - width / 2, y - 11, width, 22, 4);
  pen.stroke();
  pen.fill();
  pen.fillStyle = "#fff";
  pen.fillText(sign, x, y + 1);
  pen.font = "600 12px Inter, sans-serif";
  const length = pen.measureText(name ?? "").width;
  const down = name && [22, -22].find((shift) => room.claim(x - length / 2, y + shift - 5, length, 10));
  if (down) write(pen, name, x, y + down, colours.ink);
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
  return { x, y: y + shift };
}

function write(pen, text, x, y, colour) {
  Object.assign(pen, { strokeStyle: colours.halo, lineWidth: 4, fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
