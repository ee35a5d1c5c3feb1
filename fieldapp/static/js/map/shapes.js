// Outlines under the symbols: reference layers, sectors and worksite limits.
import L from "./leaflet.js";
import { colours, tones } from "./colours.js";

const STYLES = {
  building: { color: colours.wall, weight: 0.7, fillColor: colours.building, fillOpacity: 1 },
  street: { color: colours.street, weight: 6, fillColor: colours.street, fillOpacity: 1 },
  water: { color: colours.water, weight: 8, fillColor: colours.water, fillOpacity: 1 },
  park: { stroke: false, fillColor: colours.park, fillOpacity: 1 },
};
const PLAIN = { color: colours.wall, weight: 1.2, fillColor: colours.building, fillOpacity: 0.6 };

/** A reference layer, and the names of its lines and points. */
export function reference(collection, attribution) {
  const names = [];
  const layer = L.geoJSON(collection, {
    interactive: false,
    // Leaflet writes an attribution as HTML.
    attribution: attribution && Object.assign(document.createElement("p"), { textContent: attribution }).innerHTML,
    style: ({ properties }) => (Object.hasOwn(STYLES, properties?.kind) ? STYLES[properties.kind] : PLAIN),
    pointToLayer: (_feature, at) => L.circleMarker(at, { radius: 5, interactive: false }),
    onEachFeature({ properties, geometry }) {
      if (!properties?.name) return;
      const turned = ([lon, lat]) => [lat, lon];
      const name = { text: String(properties.name).slice(0, 60), minZoom: 16.5 };
      if (geometry.type === "Point") names.push({ ...name, at: turned(geometry.coordinates) });
      if (geometry.type !== "LineString") return;
      const middle = Math.floor((geometry.coordinates.length - 1) / 2);
      const [at, towards] = geometry.coordinates.slice(middle, middle + 2).map(turned);
      names.push({ ...name, at, towards });
    },
  });
  return { layer, names };
}

export function sectorOutline({ outline, part }) {
  const style = { color: colours.sector, weight: part ? 1.5 : 3, dashArray: part ? "3 6" : "10 7", fill: false };
  return L.geoJSON(outline, { interactive: false, style });
}

export function worksiteOutline({ outline, tone, state }) {
  const fillColor = state === "finished" || tone === "none" ? colours.muted : tones[tone][0];
  return L.geoJSON(outline, { interactive: false, style: { color: fillColor, weight: 1, fillColor, fillOpacity: 0.35 } });
}
