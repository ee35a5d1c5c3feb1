// What a file would add, drawn over the incident.
import { colours } from "./colours.js";
import L from "./leaflet.js";
import { CLOSE_ZOOM } from "./view.js";

export async function start(view) {
  const style = { color: colours.active, weight: 2, fillOpacity: 0.35, interactive: false };
  const shapes = L.geoJSON(JSON.parse(view.element.closest("[data-shapes]").dataset.shapes), {
    style,
    pointToLayer: (_feature, at) => L.circleMarker(at, { ...style, radius: 6 }),
  }).addTo(view.map);
  view.fit = () => Boolean(view.map.fitBounds(shapes.getBounds(), { paddingTopLeft: [24, 24], paddingBottomRight: [76, 40], maxZoom: CLOSE_ZOOM, animate: false }));
  view.fit();
  await view.refresh();
  return true;
}
