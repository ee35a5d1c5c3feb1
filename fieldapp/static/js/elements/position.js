// A position: from the GPS, from a tap on the map, or typed in any notation.
import { define, onTap, type } from "../inputs.js";

const PAUSE_MS = 350;
const MAX_LENGTH = 2000;

define("position", (element, leaving) => {
  const input = element.querySelector("input");
  const output = element.querySelector("output");
  const words = element.dataset;
  const set = (lat, lon) => type(input, `${lat.toFixed(6)}, ${lon.toFixed(6)}`);
  input.addEventListener("input", () => (output.textContent = ""));
  explain(element, input, leaving);
  offerSector(element, input.form, leaving);

  onTap(element, "meant", (button) => type(input, button.dataset.meant));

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
    // Above the reading, whose height changes, so that the map stays still under a finger.
    output.after(element.querySelector("template").content.cloneNode(true));
    const understood = element.querySelector(".reading:not([inert]) [data-understood]");
    element.querySelector("fa-map").dataset.at = understood?.dataset.understood ?? input.value;
    element.dispatchEvent(new Event("fa:added", { bubbles: true }));
  });

  element.addEventListener("fa:picked", ({ detail }) => set(detail.lat, detail.lng));
});

/** Show what the server makes of the text, whenever typing pauses. */
function explain(element, input, leaving) {
  const reading = element.querySelector(".reading");
  const reader = input.form.querySelector("[data-position-reader]")?.dataset.positionReader ?? element.dataset.reader;
  let timer;

  async function ask() {
    const text = input.value;
    const html = text.trim() ? await answer(reader, text, leaving) : "";
    if (text !== input.value) return;
    reading.innerHTML = html;
    reading.inert = false;
    window.htmx.process(reading);
    element.dispatchEvent(new Event("fa:read"));
    const watched = element.contains(document.activeElement) && !element.querySelector("fa-map");
    if (watched && reading.querySelector(".notice")) element.scrollIntoView({ block: "nearest" });
  }

  input.addEventListener("input", ({ isTrusted }) => {
    reading.inert = true; // its buttons are about the text before
    element.classList.add("edited");
    clearTimeout(timer);
    timer = setTimeout(ask, isTrusted ? PAUSE_MS : 0);
  });
  ask();
}

async function answer(reader, text, signal) {
  const address = new URL(reader, location);
  address.searchParams.set("text", text.slice(0, MAX_LENGTH + 1));
  try {
    const response = await fetch(address, { signal });
    return response.ok && !response.redirected ? await response.text() : "";
  } catch {
    return ""; // the page already says when the server is silent
  }
}

/** The sector gives a code that is painted on a wall, so only a tap changes it. */
function offerSector(element, form, leaving) {
  function update() {
    const button = element.querySelector("[data-sector]");
    if (!button) return;
    const offered = form.querySelector(`[name=sector][value="${button.dataset.sector}"], [name=sector] [value="${button.dataset.sector}"]`);
    const chosen = Boolean(offered?.matches(":checked"));
    button.hidden = !offered || chosen;
    button.parentElement.classList.toggle("hazard", !chosen);
  }

  onTap(element, "sector", (button) => {
    form.elements.sector.value = button.dataset.sector;
    form.querySelector("[name=sector]").dispatchEvent(new Event("input", { bubbles: true }));
  });
  element.addEventListener("fa:read", update);
  form.addEventListener("input", update, { signal: leaving });
}
