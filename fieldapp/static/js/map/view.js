// What every map shows of the incident, whatever a tap on it does.
import { colours, tones } from "./colours.js";
import { Ground } from "./ground.js";
import { keptFeatures, tellAge } from "./kept.js";
import L from "./leaflet.js";
import { Overlay } from "./overlay.js";

export const CLOSE_ZOOM = 18;
const OUTLINE_ZOOM = 16.5;
const shape = (geometry, style) => L.geoJSON(geometry, { interactive: false, style });

export class View {
  grounds = new Map();
  sectors = [];
  asked = 0;
  query = () => "";

  constructor(element, { map, groups }) {
    Object.assign(this, { element, map, groups });
    // Reference layers wait until the worksites are on the screen.
    this.painted = new Promise((resolve) => element.addEventListener("fa:ready", () => requestAnimationFrame(() => setTimeout(resolve))));
    this.overlay = new Overlay().addTo(map);
    map.attributionControl.setPrefix(false);
    map.on("moveend", () => this.drawOutlines());
  }

  async get(path) {
    return (await fetch(path.startsWith("/") ? path : `${this.element.dataset.base}/${path}`)).json();
  }

  async features() {
    const response = await fetch(`${this.element.dataset.base}/features?${this.query()}`).catch(() => null);
    if (response && !response.headers.has("X-Kept")) return response.json();
    const kept = await keptFeatures(this.element, response);
    if (!kept.seenAt) throw new Error("The server is not answering, and this device has no copy of the map.");
    return kept;
  }

  /** Fetch and draw everything. The view is left as it is. */
  async refresh() {
    const turn = ++this.asked;
    const { worksites, sectors, places, layers, seenAt } = await this.features();
    if (turn !== this.asked) return;
    this.old = this.element.toggleAttribute("data-old", Boolean(seenAt));
    tellAge(this.element, seenAt);
    this.sectors = sectors;
    this.unplaced = worksites.filter((each) => !("lat" in each));
    Object.assign(this.overlay, { places, worksites: worksites.filter((each) => "lat" in each) });
    this.drawLimits(sectors, places);
    this.drawNames();
    this.drawOutlines();
    this.loaded = this.loadGrounds(layers);
    this.element.dispatchEvent(new Event("fa:drawn"));
  }

  drawLimits(sectors, places) {
    const group = this.groups.sectors.clearLayers();
    for (const { outline, part } of sectors) {
      group.addLayer(shape(outline, { color: colours.sector, weight: part ? 1.5 : 3, dashArray: part ? "3 6" : "10 7", fill: false }));
    }
    for (const { geometry, colour } of places.filter((each) => each.geometry.type !== "Point")) {
      group.addLayer(shape(geometry, { color: colours.halo, weight: 7, fill: false }));
      group.addLayer(shape(geometry, { color: colour, weight: geometry.type === "Polygon" ? 3 : 4, fillOpacity: 0.18 }));
    }
  }

  drawNames() {
    const own = this.sectors.map(({ id, title, label, at, part }) => ({ id, text: title, short: label, at, kind: "sector", minZoom: part ? 17 : 11 }));
    this.overlay.names = [...own, ...[...this.grounds.values()].flatMap((ground) => ground.names)];
    this.overlay.drawSoon();
  }

  async loadGrounds(layers) {
    for (const [url, ground] of this.grounds) {
      if (layers.some((each) => each.url === url)) continue;
      this.groups.reference.removeLayer(ground);
      this.grounds.delete(url);
    }
    if (this.overlay.worksites.length) await this.painted;
    for (const { url, attribution } of layers.filter((each) => !this.grounds.has(each.url))) {
      const collection = await this.get(url).catch(() => null);
      if (!collection?.features || this.grounds.has(url)) continue;
      const ground = new Ground(attribution);
      this.grounds.set(url, ground);
      await ground.fill(collection.features);
      if (this.grounds.get(url) !== ground) continue;
      this.groups.reference.addLayer(ground);
      this.drawNames();
    }
  }

  async drawOutlines() {
    const box = (this.box = this.map.getZoom() < OUTLINE_ZOOM ? null : this.map.getBounds().pad(0.2).toBBoxString());
    const outlines = box ? await this.get(`outlines?box=${box}`).catch(() => ({})) : {};
    if (box !== this.box) return;
    this.groups.worksites.clearLayers();
    for (const { id, tone, state } of this.overlay.worksites) {
      if (!outlines[id]) continue;
      const color = state === "finished" || tone === "none" ? colours.muted : tones[tone][0];
      this.groups.worksites.addLayer(shape(outlines[id], { color, weight: 1, fillOpacity: 0.35 }));
    }
  }

  /** Show the worksites; failing those, whatever else has a place. False if nothing has. */
  async fit() {
    const points = this.overlay.worksites.map(({ lat, lon }) => [lat, lon]);
    if (!this.query().match(/=[^&]/)) points.push(...this.overlay.places.map((place) => place.at));
    let bounds = [L.latLngBounds(points), this.groups.sectors.getBounds()].find((each) => each.isValid());
    if (!bounds) await this.loaded;
    bounds ??= [this.groups.reference.getBounds(), this.basemapBounds].find((each) => each?.isValid());
    if (bounds) this.map.fitBounds(bounds, { paddingTopLeft: [24, 72], paddingBottomRight: [64, 56], maxZoom: CLOSE_ZOOM, animate: false });
    return Boolean(bounds);
  }

  /** Go back to where this tab last looked, and keep track from now on. False if it never did. */
  resume() {
    const key = `view ${this.element.dataset.base}`;
    const last = JSON.parse(sessionStorage.getItem(key));
    if (last) this.map.setView(last.centre, last.zoom, { animate: false });
    this.map.on("moveend", () => sessionStorage.setItem(key, JSON.stringify({ centre: this.map.getCenter(), zoom: this.map.getZoom() })));
    return Boolean(last);
  }

  /** Centre on the element's data-at, "latitude, longitude", and return it if there is one. */
  goToGiven() {
    const at = (this.element.dataset.at ?? "").split(",").map(Number);
    if (at.length !== 2 || !(Math.abs(at[0]) <= 90 && Math.abs(at[1]) <= 180)) return undefined;
    this.map.setView(at, Math.max(CLOSE_ZOOM + 1, this.map.getZoom()), { animate: false });
    return at;
  }
}
