// Vector tiles, painted by protomaps-leaflet.
import { styleOf } from "./basemap-style.js";
import protomaps from "./protomaps.js";

export function layerOf(source, options) {
  // A tile is drawn 512 pixels wide, so it shows one zoom after its own.
  const first = source.min_zoom && source.min_zoom + 1;
  const layer = protomaps.leafletLayer({
    ...options, ...styleOf(source), url: source.url, minNativeZoom: first, minZoom: Math.max(0, first - 2),
    devicePixelRatio: Math.min(2, window.devicePixelRatio), tasks: [document.fonts.load("500 12px Inter")],
  });
  const view = layer.views.get("");
  view.maxDataLevel = source.max_zoom; // as an option, 0 would be read as 15
  // The library only logs a tile that fails.
  const get = view.getDisplayTile.bind(view);
  view.getDisplayTile = (place) => get(place).catch((error) => {
    if (error.name !== "AbortError") layer.fire("tileerror");
    throw error;
  });
  return layer;
}
