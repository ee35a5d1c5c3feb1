// A map inside a form: a tap chooses a position.
import L from "./leaflet.js";

export async function start(view) {
  const pin = L.circleMarker([0, 0], { radius: 9, weight: 4, color: "#d9480f", fillColor: "#fff", fillOpacity: 1, interactive: false });
  await view.refresh();
  const placed = view.resume();
  const given = view.goToGiven();
  if (given) pin.setLatLng(given).addTo(view.map);
  view.map.on("click", ({ latlng }) => {
    pin.setLatLng(latlng).addTo(view.map).bringToFront();
    view.element.dispatchEvent(new CustomEvent("fa:picked", { bubbles: true, detail: latlng.wrap() }));
  });
  return placed || Boolean(given);
}
