// Fires `alarm` once the time in data-at has come, and again until it is drawn afresh.
import { ticking } from "../ticking.js";

const AGAIN_SECONDS = 30;

ticking("alarm", (element, now) => {
  if (document.hidden || now < Number(element.dataset.at)) return;
  element.dataset.at = now + AGAIN_SECONDS;
  element.dispatchEvent(new Event("alarm", { bubbles: true }));
});
