// Addresses under the map's search. Choosing one goes there, and shows the worksites around it.
import { suggest } from "../addresses.js";
import { define, onTap } from "../inputs.js";
import { colours } from "../map/colours.js";
import L from "../map/leaflet.js";
import { CLOSE_ZOOM } from "../map/view.js";

define("address-map", (element, leaving) => {
  const input = document.querySelector(".filters [name=q]");
  const map = document.querySelector("fa-map");
  const search = suggest(element.firstElementChild, element.dataset.search, input);
  let mark;

  input.addEventListener("input", () => {
    mark?.remove();
    search.ask();
  });
  input.addEventListener("keydown", ({ key }) => key === "Escape" && search.close());
  map.addEventListener("pointerdown", search.close, { signal: leaving });

  onTap(element, "label", async ({ dataset }) => {
    const { view } = map;
    if (!view) return;
    search.close();
    input.value = "";
    history.replaceState(history.state, "", `?${view.query()}`);
    await view.refresh();
    const at = dataset.at.split(",").map(Number);
    const exact = "exact" in dataset;
    view.map.setView(at, exact ? CLOSE_ZOOM + 1 : CLOSE_ZOOM, { animate: false });
    const label = Object.assign(document.createElement("span"), { textContent: dataset.label });
    mark = L.circleMarker(at, { color: colours.active, radius: exact ? 9 : 0, stroke: exact, interactive: false })
      .bindTooltip(label, { permanent: true, direction: "top", offset: [0, -10], className: "address-label" })
      .addTo(view.map);
  });
});
