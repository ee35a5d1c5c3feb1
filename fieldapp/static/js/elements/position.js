// A position: from the GPS, from a tap on the map, or typed.
import { define, onTap, type } from "../inputs.js";

define("position", (element) => {
  const input = element.querySelector("input");
  const output = element.querySelector("output");
  const words = element.dataset;
  const set = (lat, lon) => type(input, `${lat.toFixed(6)}, ${lon.toFixed(6)}`);

  onTap(element, "gps", () => {
    output.textContent = navigator.geolocation ? words.searching : words.failed;
    navigator.geolocation?.getCurrentPosition(
      ({ coords }) => {
        set(coords.latitude, coords.longitude);
        output.textContent = words.found.replace("{metres}", Math.round(coords.accuracy));
      },
      (error) => (output.textContent = error.code === error.PERMISSION_DENIED ? words.denied : words.failed),
      { enableHighAccuracy: true, timeout: 30_000, maximumAge: 0 },
    );
  });

  onTap(element, "pick", (button) => {
    const open = element.querySelector("fa-map");
    button.ariaExpanded = !open;
    if (open) return open.remove();
    element.append(element.querySelector("template").content.cloneNode(true));
    element.querySelector("fa-map").dataset.at = input.value;
    element.dispatchEvent(new Event("fa:added", { bubbles: true }));
  });

  element.addEventListener("fa:picked", ({ detail }) => {
    set(detail.lat, detail.lng);
    output.textContent = "";
  });
});
