// Elements that follow the server's time without asking it to draw them again.
import { now } from "./clock.js";
import { define } from "./inputs.js";

const redraws = new Set();
const seconds = () => Math.floor(now() / 1000);
const redrawAll = () => redraws.forEach((redraw) => redraw());
setInterval(redrawAll, 1000);
document.addEventListener("fa:clock", redrawAll);

/** Define fa-NAME. `draw(element, now)` runs every second while it is in the page. */
export function ticking(name, draw) {
  define(name, (element, leaving) => {
    const redraw = () => draw(element, seconds());
    redraws.add(redraw);
    leaving.addEventListener("abort", () => redraws.delete(redraw));
    redraw();
  });
}

export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

// These two mirror doctrine/deadlines.py.
export function length(seconds) {
  const minutes = Math.floor(Math.max(seconds, 0) / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
}

export function state(due, warning, now) {
  if (now > due) return "late";
  return now >= due - warning ? "soon" : "waiting";
}
