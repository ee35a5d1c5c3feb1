// My position with its accuracy, and the way from there.
import { onTap } from "../inputs.js";
import { colours } from "./colours.js";
import L from "./leaflet.js";
import { CLOSE_ZOOM } from "./view.js";

/** Degrees clockwise from true north. */
export function bearing(from, to) {
  const [a, b, turn] = [from.lat, to.lat, to.lng - from.lng].map((angle) => (angle * Math.PI) / 180);
  const angle = Math.atan2(Math.sin(turn) * Math.cos(b), Math.cos(a) * Math.sin(b) - Math.sin(a) * Math.cos(b) * Math.cos(turn));
  return Math.round((angle * 180) / Math.PI + 360) % 360;
}

/** Keeps `view.me` up to date while it is switched on, and fires fa:located. */
export function startLocating(view, leaving) {
  const { element, map } = view;
  const toggle = element.querySelector(".map-buttons [data-locate]");
  const note = element.querySelector("[data-gps-state]");
  const dot = L.layerGroup().addTo(map);
  let watch = null;
  let follow = false;

  function show(text, coords) {
    Object.assign(note, { hidden: !text, textContent: text });
    view.me = coords && L.latLng(coords.latitude, coords.longitude);
    dot.clearLayers();
    if (coords) {
      dot.addLayer(L.circle(view.me, { radius: coords.accuracy, color: colours.active, weight: 1, fillOpacity: 0.12, interactive: false }));
      dot.addLayer(L.circleMarker(view.me, { radius: 8, color: "#fff", weight: 3, fillColor: "#1a73e8", fillOpacity: 1, interactive: false }));
      if (follow) map.setView(view.me, Math.max(map.getZoom(), CLOSE_ZOOM - 1));
      follow = false;
    }
    element.dispatchEvent(new Event("fa:located"));
  }

  function stop() {
    if (watch !== null) navigator.geolocation.clearWatch(watch);
    watch = null;
  }

  onTap(element, "locate", (button) => {
    const on = button !== toggle || watch === null;
    stop();
    toggle.ariaPressed = on;
    follow = button === toggle;
    show(on ? note.dataset[navigator.geolocation ? "searching" : "failed"] : "");
    if (!on || !navigator.geolocation) return;
    watch = navigator.geolocation.watchPosition(
      ({ coords }) => show(note.dataset.found.replace("{metres}", Math.round(coords.accuracy)), coords),
      () => show(note.dataset.failed),
      { enableHighAccuracy: true },
    );
  });
  leaving.addEventListener("abort", stop);
}
