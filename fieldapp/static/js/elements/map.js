// A map of the incident. With data-picker, a tap chooses a position instead of opening a worksite.
import { define, onTap } from "../inputs.js";
import L from "../map/leaflet.js";
import { Overlay } from "../map/overlay.js";
import { reference, sectorOutline, worksiteOutline } from "../map/shapes.js";

const CLOSE_ZOOM = 18;
const OUTLINE_ZOOM = 16;

class IncidentMap {
  references = new Map();
  asked = 0;

  constructor(element, { map, groups }) {
    Object.assign(this, { element, map, groups });
    this.overlay = new Overlay().addTo(map);
    this.filters = "picker" in element.dataset ? null : document.querySelector(".filters");
    map.attributionControl.setPrefix(false);
    map.on("moveend", () => this.drawOutlines());
  }

  /** Fetch and draw everything. The view is left as it is. */
  async refresh() {
    const turn = ++this.asked;
    const query = new URLSearchParams(this.filters ? new FormData(this.filters) : "");
    const { worksites, sectors, layers } = await (await fetch(`${this.element.dataset.features}?${query}`)).json();
    await this.loadReferences(layers);
    if (turn !== this.asked) return;
    this.groups.sectors.clearLayers();
    const names = sectors.map((sector) => {
      const outline = sectorOutline(sector).addTo(this.groups.sectors);
      return { text: sector.title, short: sector.label, at: outline.getBounds().getCenter(), kind: "sector", minZoom: sector.part ? 17 : 0 };
    });
    this.overlay.worksites = worksites.filter((each) => "lat" in each);
    this.overlay.names = [...names, ...[...this.references.values()].flatMap((each) => each.names)];
    this.overlay.draw();
    this.drawOutlines();
    this.element.querySelector("[data-nothing]").hidden = this.bounds().isValid() || worksites.length > 0;
    this.tellUnplaced(worksites.filter((each) => !("lat" in each)).map((each) => each.code));
  }

  async loadReferences(layers) {
    for (const [url, { layer }] of this.references) {
      if (layers.some((each) => each.url === url)) continue;
      this.groups.reference.removeLayer(layer);
      this.references.delete(url);
    }
    for (const { url, attribution } of layers.filter((each) => !this.references.has(each.url))) {
      const collection = await (await fetch(url)).json();
      if (this.references.has(url)) continue;
      this.references.set(url, reference(collection, attribution));
      this.groups.reference.addLayer(this.references.get(url).layer);
    }
  }

  drawOutlines() {
    this.groups.worksites.clearLayers();
    if (this.map.getZoom() < OUTLINE_ZOOM) return;
    for (const { worksite } of this.overlay.shown) {
      if (worksite.outline) this.groups.worksites.addLayer(worksiteOutline(worksite));
    }
  }

  tellUnplaced(codes) {
    const note = this.element.querySelector("[data-unplaced]");
    if (!note) return;
    note.hidden = !codes.length;
    note.textContent = note.dataset.unplaced.replace("{codes}", codes.slice(0, 6).join(", ") + (codes.length > 6 ? "…" : ""));
  }

  bounds() {
    const worksites = L.latLngBounds(this.overlay.worksites.map(({ lat, lon }) => [lat, lon]));
    return [worksites, this.groups.sectors.getBounds()].find((each) => each.isValid()) ?? this.groups.reference.getBounds();
  }

  fit() {
    const padding = { paddingTopLeft: [24, this.filters ? 80 : 24], paddingBottomRight: [64, 48] };
    if (this.bounds().isValid()) this.map.fitBounds(this.bounds(), { ...padding, maxZoom: CLOSE_ZOOM, animate: false });
  }

  /** A tap on a worksite opens it; among crowded dots it first comes closer. */
  open({ containerPoint, latlng }) {
    const hit = this.overlay.near(containerPoint);
    if (!hit) return;
    if (hit.whole || this.map.getZoom() >= this.map.getMaxZoom()) location.assign(`${this.element.dataset.worksites}/${hit.worksite.id}`);
    else this.map.setZoomAround(latlng, this.map.getZoom() + 2);
  }

  pick(at) {
    this.pin ??= L.circleMarker(at, { radius: 9, weight: 4, color: "#d9480f", fillColor: "#fff", fillOpacity: 1, interactive: false }).addTo(this.map);
    this.pin.setLatLng(at).bringToFront();
  }
}

function startPicker(view) {
  const at = view.element.dataset.at.split(",").map(Number);
  if (at.length === 2 && Math.abs(at[0]) <= 90 && Math.abs(at[1]) <= 180) {
    view.map.setView(at, CLOSE_ZOOM, { animate: false });
    view.pick(at);
  }
  view.map.on("click", ({ latlng }) => {
    view.pick(latlng);
    view.element.dispatchEvent(new CustomEvent("fa:picked", { bubbles: true, detail: latlng.wrap() }));
  });
}

function startBrowsing(view) {
  const { map, filters } = view;
  const kept = `view ${location.pathname}`;
  const focus = view.overlay.worksites.find((each) => each.id === new URLSearchParams(location.search).get("focus"));
  // Coming back from a worksite finds the map as it was left.
  const last = history.state?.[kept];
  if (last) map.setView(last.centre, last.zoom, { animate: false });
  else if (focus) map.setView([focus.lat, focus.lon], CLOSE_ZOOM + 1, { animate: false });
  map.on("moveend", () => history.replaceState({ [kept]: { centre: map.getCenter(), zoom: map.getZoom() } }, ""));
  map.on("click", (event) => view.open(event));
  filters.addEventListener("submit", (event) => event.preventDefault());
  filters.addEventListener("input", async ({ target }) => {
    history.replaceState(history.state, "", `?${new URLSearchParams(new FormData(filters))}`);
    await view.refresh();
    if (["q", "sector"].includes(target.name)) view.fit();
  });
}

define("map", async (element, leaving) => {
  const { default: build } = await import(element.dataset.folium);
  const view = (element.view = new IncidentMap(element, build(element.querySelector(".canvas"))));
  await Promise.all([view.refresh(), document.fonts.load("700 13px Inter")]);
  view.fit();
  (view.filters ? startBrowsing : startPicker)(view);
  onTap(element, "zoom", (button) => view.map.zoomIn(Number(button.dataset.zoom)));
  onTap(element, "fit", () => view.fit());
  document.body.addEventListener("changed", () => view.refresh(), { signal: leaving });
  element.dataset.ready = "";
});
