// One finger or a stylus uses the tool; two fingers zoom and slide the sheet.
import { between, distance } from "./geometry.js";

const DELIBERATE_PX = 60;
const screenPoint = (event) => [event.clientX, event.clientY];

/** `begin(screen point)` returns a gesture: { move(screen point), end(), cancel() }. */
export function watchPointers(sheet, begin) {
  const { element } = sheet;
  const down = new Map();
  let gesture, travelled, pen;

  // A palm or a drop of rain must not cost a long stroke; the start of a pinch must not leave a mark.
  function interrupt() {
    if (travelled > DELIBERATE_PX) gesture?.end();
    else gesture?.cancel();
    gesture = null;
  }

  element.addEventListener("pointerdown", (event) => {
    if (event.button || (down.has(pen) && event.pointerType === "touch")) return;
    interrupt();
    if (event.pointerType === "pen" || event.isPrimary) down.clear();
    pen = event.pointerType === "pen" ? event.pointerId : null;
    element.setPointerCapture(event.pointerId);
    down.set(event.pointerId, screenPoint(event));
    travelled = 0;
    if (down.size === 1) gesture = begin(screenPoint(event));
  });

  element.addEventListener("pointermove", (event) => {
    const [from, to] = [down.get(event.pointerId), screenPoint(event)];
    if (!from) return;
    down.set(event.pointerId, to);
    if (gesture) {
      travelled += distance(from, to);
      gesture.move(to);
    } else if (down.size === 2) {
      const other = [...down].find(([id]) => id !== event.pointerId)[1];
      sheet.slide(between(from, other, 0.5), between(to, other, 0.5), distance(to, other) / (distance(from, other) || 1));
    }
  });

  element.addEventListener("pointerup", ({ pointerId }) => {
    if (!down.delete(pointerId)) return;
    gesture?.end();
    gesture = null;
  });
  element.addEventListener("pointercancel", ({ pointerId }) => down.delete(pointerId) && interrupt());

  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    sheet.slide(screenPoint(event), screenPoint(event), event.deltaY < 0 ? 1.2 : 1 / 1.2);
  }, { passive: false });
  // Otherwise a tap also clicks on what it brings up, and a quick stroke swallows the next tap.
  element.addEventListener("touchstart", (event) => event.cancelable && event.preventDefault(), { passive: false });
  element.addEventListener("contextmenu", (event) => event.preventDefault());
}
