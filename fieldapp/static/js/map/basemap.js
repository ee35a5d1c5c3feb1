// What lies under the incident: one of the tablet's files, and over it an online layer if asked for.
import { onTap } from "../inputs.js";
import { dark } from "./colours.js";
import L from "./leaflet.js";

const ONLINE = "online layer";
// Leaflet writes an attribution as HTML.
const asText = (text) => Object.assign(document.createElement("p"), { textContent: text }).innerHTML;
const pictureClass = dark ? "dimmed" : "";

class Basemaps {
  constructor(view) {
    this.view = view;
    this.panel = view.element.querySelector(".basemap-switch");
    this.note = this.panel.querySelector("template").content.firstElementChild.cloneNode();
    view.element.querySelector(".map-notes").append(this.note);
    view.map.on("moveend", () => this.explain());
  }

  press(kind, chosen) {
    for (const button of this.panel.querySelectorAll(`[data-${kind}]`)) button.setAttribute("aria-pressed", button === chosen);
  }

  async showFile(button) {
    const source = (this.source = JSON.parse(button.dataset.basemap));
    this.press("basemap", button);
    const layer = source && (await fileLayer(source));
    if (source !== this.source) return;
    this.file?.remove();
    this.file = layer?.on(this.watch("fileFailed")).addTo(this.view.map);
    this.view.basemapBounds = source ? boundsOf(source) : undefined;
    this.fileFailed = false;
    this.explain();
  }

  /** The file stays underneath, and shows through wherever the network fails. */
  showOnline(button) {
    this.press("online", button);
    sessionStorage.setItem(ONLINE, button?.dataset.online ?? "");
    this.online?.remove();
    this.online = button && onlineLayer(button.dataset).on(this.watch("onlineFailed")).addTo(this.view.map);
    this.onlineFailed = false;
    this.explain();
  }

  watch(flag) {
    const set = (failed) => () => Object.assign(this, { [flag]: failed }).explain();
    return { loading: set(false), tileerror: set(true) };
  }

  /** A blank map says why it is blank. */
  explain() {
    const { map, basemapBounds } = this.view;
    const alone = this.file && !this.online && map.getZoom() !== undefined;
    const reasons = {
      onlineFailed: this.online && this.onlineFailed,
      notKept: this.file && this.fileFailed && this.view.old,
      fileFailed: this.file && this.fileFailed,
      outside: alone && !basemapBounds.intersects(map.wrapLatLngBounds(map.getBounds())),
      far: alone && Math.round(map.getZoom()) < this.file.options.minZoom,
    };
    const reason = Object.keys(reasons).find((each) => reasons[each]);
    Object.assign(this.note, { hidden: !reason, textContent: this.note.dataset[reason] ?? "" });
  }
}

const boundsOf = ({ bounds: [west, south, east, north] }) => L.latLngBounds([south, west], [north, east]);

async function fileLayer(source) {
  const { layerOf } = await import(`./basemap-${source.kind}.js`);
  const className = `basemap-file ${source.kind === "raster" ? pictureClass : ""}`;
  return layerOf(source, { attribution: asText(source.credit), className, zIndex: 1, maxZoom: 24 });
}

function onlineLayer({ url, credit, maxZoom }) {
  return L.tileLayer(url, {
    attribution: asText(credit), className: pictureClass, zIndex: 2, maxZoom: 24, maxNativeZoom: Number(maxZoom),
    // OpenStreetMap refuses requests with no referrer. The origin names no incident.
    referrerPolicy: "origin", updateWhenIdle: true, updateWhenZooming: false,
  });
}

export async function startBasemap(view) {
  const basemaps = new Basemaps(view);
  const { panel } = basemaps;
  onTap(panel, "basemap", (button) => {
    panel.open = false;
    basemaps.showOnline();
    basemaps.showFile(button);
    const body = new URLSearchParams({ id: basemaps.source?.id ?? "" });
    if (panel.dataset.choose) fetch(panel.dataset.choose, { method: "POST", body, redirect: "manual", keepalive: true }).catch(() => {});
  });
  onTap(panel, "online", (button) => {
    panel.open = false;
    basemaps.showOnline(button.getAttribute("aria-pressed") === "true" ? undefined : button);
  });
  basemaps.showOnline([...panel.querySelectorAll("[data-online]")].find((each) => each.dataset.online === sessionStorage.getItem(ONLINE)));
  // The incident must show even if its basemap cannot.
  await basemaps.showFile(panel.querySelector("[data-basemap][aria-pressed=true]")).catch(console.error);
  return view.basemapBounds;
}
