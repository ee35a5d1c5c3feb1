// A map of the incident. Its data-mode names the module that says what a tap does.
import { define, onTap } from "../inputs.js";
import { isReachable } from "../live.js";
import { startBasemap } from "../map/basemap.js";
import { startLocating } from "../map/locate.js";
import { View } from "../map/view.js";

const RANGE_MS = 4000;

/** Change to the kept map when the server falls silent, and back when it answers. */
function followRange(view, leaving) {
  let busy = false;
  const timer = setInterval(async () => {
    if (busy || document.hidden || !(view.old || !isReachable())) return;
    busy = true;
    await view.refresh().catch(() => {});
    busy = false;
  }, RANGE_MS);
  leaving.addEventListener("abort", () => clearInterval(timer));
}

define("map", async (element, leaving) => {
  const [{ default: build }, { start }] = await Promise.all([
    import(element.dataset.folium),
    import(`../map/${element.dataset.mode}.js`),
    document.fonts.load("700 13px Inter"),
  ]);
  const view = (element.view = new View(element, build(element.querySelector(".canvas"))));
  onTap(element, "zoom", (button) => view.map.zoomIn(Number(button.dataset.zoom)));
  onTap(element, "fit", () => view.fit());
  startLocating(view, leaving);
  view.basemapBounds = await startBasemap(view);
  // `start` says whether it chose where to look.
  const placed = (await start(view)) || (await view.fit());
  const note = element.querySelector("[data-nothing]");
  note.hidden = placed;
  view.map.once("zoomend", () => (note.hidden = true));
  // A map that has left the page has no size, and would remember a wrong centre.
  new ResizeObserver(() => element.offsetWidth && view.map.invalidateSize({ pan: false })).observe(element);
  document.body.addEventListener("changed", () => view.refresh(), { signal: leaving });
  followRange(view, leaving);
  view.overlay.catchUp();
  element.dataset.ready = "";
  element.dispatchEvent(new Event("fa:ready"));
});
