// The Carte tab: filters, and a card for whatever is tapped.
import { onTap } from "../inputs.js";
import { colours } from "./colours.js";
import { keptCard } from "./kept.js";
import L from "./leaflet.js";
import { bearing } from "./locate.js";
import { CLOSE_ZOOM } from "./view.js";

function showDistance(metres) {
  if (metres < 1000) return `${Math.round(metres)} m`;
  return `${(metres / 1000).toLocaleString(document.documentElement.lang, { maximumFractionDigits: 1 })} km`;
}

function footprintAt({ grounds, map, old }, at) {
  if (old) return undefined;
  const found = [...grounds].flatMap(([url, ground]) => ground.under(at, map.getZoom()).map(({ index, size }) => ({ kind: "footprint", url: `${url}/${index}`, at, size })));
  return found.sort((a, b) => a.size - b.size)[0];
}

class Selection {
  constructor(view) {
    this.view = view;
    this.card = view.element.querySelector(".map-card");
    this.marks = L.layerGroup().addTo(view.map);
  }

  /** `item` is {kind, id, at}, or nothing to close the card. */
  async set(item) {
    this.item = item;
    const content = item && (await this.cardOf(item));
    if (item !== this.item) return;
    this.card.replaceChildren(content || "");
    this.card.hidden = !content;
    window.htmx.process(this.card);
    this.drawWay();
  }

  async cardOf(item) {
    const { view } = this;
    if (view.old) return !item.url && keptCard(view, item);
    const response = await fetch(item.url ?? `${view.element.dataset.base}/cards/${item.kind}/${item.id}`).catch(() => null);
    return response?.ok && document.createRange().createContextualFragment(await response.text());
  }

  drawWay() {
    this.marks.clearLayers();
    const shape = this.card.querySelector("[data-shape]")?.dataset.shape;
    if (shape) {
      const style = { color: colours.active, weight: 3, interactive: false };
      this.marks.addLayer(L.geoJSON(JSON.parse(shape), { style, pointToLayer: (_feature, at) => L.circleMarker(at, style) }));
    }
    const way = this.card.querySelector("[data-way]");
    if (!way || !this.item) return;
    const [me, to] = [this.view.me, L.latLng(this.item.at)];
    const style = { color: colours.active, weight: 3, fill: false, interactive: false };
    this.marks.addLayer(L.circleMarker(to, { ...style, radius: 23 }));
    way.hidden = !me;
    if (!me) return;
    way.textContent = way.dataset.way.replace("{distance}", showDistance(me.distanceTo(to))).replace("{bearing}", bearing(me, to));
    this.marks.addLayer(L.polyline([me, to], { ...style, dashArray: "2 8" }));
  }
}

function tellUnplaced({ element, unplaced }) {
  const note = element.querySelector("[data-unplaced]");
  const codes = unplaced.slice(0, 6).map((each) => each.code).join(", ") + (unplaced.length > 6 ? "…" : "");
  Object.assign(note, { hidden: !codes, textContent: note.dataset.unplaced.replace("{codes}", codes) });
}

export async function start(view) {
  const { element, map } = view;
  const filters = document.querySelector(".filters");
  const selection = new Selection(view);
  view.query = () => String(new URLSearchParams(new FormData(filters)));
  element.addEventListener("fa:located", () => selection.drawWay());
  element.addEventListener("fa:drawn", () => {
    tellUnplaced(view);
    if (selection.item) selection.set(view.overlay.find(selection.item.id) ?? (["sector", "footprint"].includes(selection.item.kind) && selection.item));
  });
  onTap(element, "unselect", () => selection.set());
  map.on("click", ({ containerPoint, latlng }) => {
    const hit = view.overlay.near(containerPoint);
    // Among crowded dots, a tap first comes closer.
    if (hit?.crowded && map.getZoom() < map.getMaxZoom()) map.setZoomAround(latlng, map.getZoom() + 2);
    else selection.set(hit ?? footprintAt(view, latlng));
  });
  filters.addEventListener("submit", (event) => event.preventDefault());
  filters.addEventListener("input", async ({ target }) => {
    history.replaceState(history.state, "", `?${view.query()}`);
    await view.refresh();
    if (["q", "sector"].includes(target.name)) view.fit();
  });

  await view.refresh();
  const resumed = view.resume();
  const focus = view.overlay.find(new URLSearchParams(location.search).get("focus"));
  if (!focus) return resumed;
  map.setView(focus.at, CLOSE_ZOOM + 1, { animate: false });
  await selection.set(focus);
  return true;
}
