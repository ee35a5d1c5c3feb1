// A reference layer, painted tile by tile: tens of thousands of footprints cost no Leaflet objects.
import L from "./leaflet.js";
import { colours } from "./colours.js";
import { mercatorX, mercatorY } from "./mercator.js";

const TILE = 512;
const TAP_PX = 24;
const SLICE_MS = 30;
// In the order they are painted. A line's `width` is at zoom 17.
const STYLES = {
  park: { fill: colours.park },
  water: { fill: colours.water, line: colours.water, width: 8 },
  street: { fill: colours.street, line: colours.street, width: 6 },
  building: { fill: colours.building, edge: colours.wall },
  // Translucent, so that a district does not hide the basemap under it.
  other: { fill: `${colours.wall}55`, edge: colours.wall, line: colours.muted, width: 2 },
};

function* simple(geometry) {
  if (!geometry) return;
  if (geometry.geometries) for (const member of geometry.geometries) yield* simple(member);
  else if (!geometry.type.startsWith("Multi")) yield geometry;
  else for (const coordinates of geometry.coordinates) yield { type: geometry.type.slice(5), coordinates };
}

const project = (point) => [mercatorX(point[0]), mercatorY(point[1])];

function shapeOf({ type, coordinates }) {
  const rings = { Point: [[coordinates]], LineString: [coordinates], Polygon: coordinates }[type].map((ring) => ring.map(project));
  const shape = { type, rings, left: 1, right: 0, top: 1, bottom: 0 };
  for (const [x, y] of rings[0]) {
    shape.left = Math.min(shape.left, x);
    shape.right = Math.max(shape.right, x);
    shape.top = Math.min(shape.top, y);
    shape.bottom = Math.max(shape.bottom, y);
  }
  return shape;
}

function nameOf(text, { type, coordinates }) {
  const turned = ([lon, lat]) => L.latLng(lat, lon);
  const name = { text: String(text).slice(0, 60), minZoom: 16.5 };
  if (type === "Point") return { ...name, at: turned(coordinates) };
  const middle = Math.floor((coordinates.length - 1) / 2);
  return { ...name, at: turned(coordinates[middle]), towards: turned(coordinates[middle + 1]) };
}

/** Whether a polygon holds this point, or a point is within `reach` of it. */
function isAt({ type, rings, left, right, top, bottom }, [x, y], reach) {
  if (type === "Point") return Math.hypot(left - x, top - y) < reach;
  if (type !== "Polygon" || x < left || x > right || y < top || y > bottom) return false;
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const [[x1, y1], [x2, y2]] = [ring[i - 1], ring[i]];
      if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
    }
  }
  return inside;
}

export const Ground = L.GridLayer.extend({
  initialize(credit) {
    // Leaflet writes an attribution as HTML.
    const attribution = credit && Object.assign(document.createElement("p"), { textContent: credit }).innerHTML;
    L.setOptions(this, { tileSize: TILE, maxZoom: 24, zIndex: 5, attribution });
    this.names = [];
    this.shapes = new Map(Object.keys(STYLES).map((kind) => [kind, []]));
  },

  /** Take in the features a slice at a time, so that the map answers taps meanwhile. */
  async fill(features) {
    let began = performance.now();
    for (const [index, { properties, geometry }] of features.entries()) {
      if (index % 100 === 0 && performance.now() - began > SLICE_MS) {
        await new Promise((resolve) => setTimeout(resolve));
        began = performance.now();
      }
      for (const part of simple(geometry)) {
        (this.shapes.get(properties?.kind) ?? this.shapes.get("other")).push(Object.assign(shapeOf(part), { index }));
        if (properties?.name && part.type !== "Polygon") this.names.push(nameOf(properties.name, part));
      }
    }
  },

  /** The footprints and points under a tap, as {index, size}. The lower `size`, the likelier it was meant. */
  under({ lat, lng }, zoom) {
    const [x, y] = project([lng, lat]);
    return [...this.shapes.get("building"), ...this.shapes.get("other")]
      .filter((shape) => isAt(shape, [x, y], TAP_PX / (256 * 2 ** zoom)))
      .map(({ type, index, left, right, top, bottom }) => ({ index, size: type === "Point" ? Math.hypot(left - x, top - y) - 1 : (right - left) * (bottom - top) }));
  },

  getBounds() {
    const bounds = L.latLngBounds([]);
    const unproject = (x, y) => L.CRS.EPSG3857.pointToLatLng(L.point(x * 256, y * 256), 0);
    for (const { left, top, right, bottom } of [...this.shapes.values()].flat()) {
      bounds.extend(unproject(left, top)).extend(unproject(right, bottom));
    }
    return bounds;
  },

  createTile({ x, y, z }) {
    const ratio = Math.min(2, window.devicePixelRatio);
    const tile = Object.assign(document.createElement("canvas"), { width: TILE * ratio, height: TILE * ratio });
    const pen = tile.getContext("2d");
    pen.scale(ratio, ratio);
    Object.assign(pen, { lineJoin: "round", lineCap: "round" });
    const world = 256 * 2 ** z;
    const [left, top, right, bottom] = [x * TILE - 40, y * TILE - 40, (x + 1) * TILE + 40, (y + 1) * TILE + 40].map((px) => px / world);
    const place = ([across, down]) => [across * world - x * TILE, down * world - y * TILE];
    for (const [kind, shapes] of this.shapes) {
      for (const shape of shapes) {
        if (shape.right > left && shape.left < right && shape.bottom > top && shape.top < bottom) paint(pen, shape, STYLES[kind], place, z);
      }
    }
    return tile;
  },
});

function paint(pen, { type, rings }, style, place, zoom) {
  pen.beginPath();
  if (type === "Point") pen.arc(...place(rings[0][0]), 5, 0, 2 * Math.PI);
  else for (const ring of rings) ring.forEach((point, index) => pen[index ? "lineTo" : "moveTo"](...place(point)));
  if (type === "LineString") {
    pen.strokeStyle = style.line ?? style.fill;
    pen.lineWidth = Math.max(1, Math.min(5, 1.7 ** (zoom - 17)) * (style.width ?? 2));
    return pen.stroke();
  }
  pen.fillStyle = type === "Point" ? colours.muted : style.fill;
  pen.fill("evenodd");
  if (!style.edge || (zoom < 16 && style === STYLES.building)) return;
  Object.assign(pen, { strokeStyle: style.edge, lineWidth: 0.8 });
  pen.stroke();
}
