// Drawing a point, a line or a limit by finger, into the form's `geometry` input.
import { onTap, type } from "../inputs.js";
import L from "./leaflet.js";
import { CLOSE_ZOOM } from "./view.js";

const HANDLE_PX = 30;
const STYLE = { color: "#d9480f", weight: 4, fillOpacity: 0.15, interactive: false };

function pointsOf(text) {
  const { type, coordinates } = JSON.parse(text || "null") ?? {};
  const ring = { Point: () => [coordinates], LineString: () => coordinates, Polygon: () => coordinates[0].slice(0, -1) }[type];
  return (ring?.() ?? []).map(([lon, lat]) => L.latLng(lat, lon));
}

/** Too few points give a lesser shape, which the server names as such. */
function geometryOf(points, shape) {
  const ring = points.map((point) => point.wrap()).map(({ lat, lng }) => [lng, lat].map((angle) => Number(angle.toFixed(7))));
  if (ring.length < 2) return ring[0] && { type: "Point", coordinates: ring[0] };
  if (shape === "Polygon" && ring.length > 2) return { type: shape, coordinates: [[...ring, ring[0]]] };
  return { type: "LineString", coordinates: ring };
}

class Tracing {
  past = [];

  constructor(view, form) {
    Object.assign(this, { view, form, map: view.map, shape: form.elements.shape.value });
    this.points = pointsOf(form.elements.geometry.value);
    this.adjusting = this.shape === "Polygon" && this.points.length > 2;
    this.line = (this.shape === "Polygon" ? L.polygon : L.polyline)([], STYLE).addTo(this.map);
    this.handles = L.layerGroup().addTo(this.map);
  }

  add(point) {
    if (this.shape === "Point") return this.change([point]);
    // A new limit is walked corner by corner; on a finished one, a point joins the nearest side.
    const after = this.adjusting && this.points.length > 2 ? this.nearestSide(point) : this.points.length;
    this.change(this.points.toSpliced(after + 1, 0, point));
  }

  nearestSide(point) {
    const [tapped, ...corners] = [point, ...this.points].map((each) => this.map.project(each));
    const gaps = corners.map((corner, index) => L.LineUtil.pointToSegmentDistance(tapped, corner, corners[(index + 1) % corners.length]));
    return gaps.indexOf(Math.min(...gaps));
  }

  change(points, remember = true) {
    if (remember) this.past.push(this.points);
    this.points = points;
    this.adjusting &&= points.length > 0;
    type(this.form.elements.geometry, JSON.stringify(geometryOf(points, this.shape)) ?? "");
    this.draw();
  }

  draw() {
    this.line.setLatLngs(this.points).bringToFront();
    this.handles.clearLayers();
    let last;
    this.points.forEach((point, index) => {
      // Handles that would pile up wait for a closer zoom.
      if (last?.distanceTo(this.map.project(point)) < HANDLE_PX) return;
      last = this.map.project(point);
      const icon = L.divIcon({ className: "handle", iconSize: [48, 48] });
      const handle = L.marker(point, { icon, draggable: true, keyboard: false }).addTo(this.handles);
      handle.on("drag", () => this.line.setLatLngs(this.points.with(index, handle.getLatLng())));
      handle.on("dragend", () => setTimeout(() => this.change(this.points.with(index, handle.getLatLng()))));
      // Tapping the first corner again is how people close a shape: it must not remove it.
      const closes = index === 0 && this.shape === "Polygon" && !this.adjusting && this.points.length > 2;
      if (this.shape !== "Point") handle.on("click", () => (closes ? ((this.adjusting = true), this.draw()) : this.change(this.points.toSpliced(index, 1))));
    });
    this.measure();
  }

  async measure() {
    const { points } = this;
    const body = new URLSearchParams({ shape: this.shape, geometry: this.form.elements.geometry.value });
    const { text } = await (await fetch(`${this.view.element.dataset.base}/measure`, { method: "POST", body })).json();
    if (points === this.points) this.form.querySelector("output").textContent = text;
  }
}

export async function start(view) {
  const form = view.element.closest("form");
  const tracing = new Tracing(view, form);
  view.map.doubleClickZoom.disable();
  view.map.on("click", ({ latlng }) => tracing.add(latlng));
  view.map.on("zoomend", () => tracing.draw());
  onTap(form, "back", () => tracing.past.length && tracing.change(tracing.past.pop(), false));
  onTap(form, "wipe", () => tracing.change([]));

  await view.refresh();
  const resumed = view.resume();
  const drawn = tracing.points.length > 0;
  if (drawn) view.map.fitBounds(tracing.points, { padding: [64, 64], maxZoom: CLOSE_ZOOM + (tracing.shape === "Point" ? 1 : 2), animate: false });
  tracing.draw();
  return drawn || Boolean(view.goToGiven()) || resumed;
}
