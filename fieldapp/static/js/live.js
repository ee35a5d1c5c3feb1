// Watch the server: say when it does not answer, and fire `changed` when the incident has changed.
import { agree } from "./clock.js";

const POLL_MS = 4000;
const QUIET_MS = 1500;
let touchedAt = -Infinity;

export function isReachable() {
  return document.getElementById("unreachable").hidden;
}

export function reachable(yes) {
  if (yes === isReachable()) return;
  document.getElementById("unreachable").hidden = yes;
  document.dispatchEvent(new Event("fa:reach"));
}

async function poll() {
  const app = document.getElementById("app");
  if (document.hidden || !app.dataset.incident) return;
  let version;
  try {
    const response = await fetch(`${app.dataset.incident}version`, { signal: AbortSignal.timeout(8000) });
    // The incident is gone: the parts that redraw themselves are told so, and show it.
    if (response.status === 404 && app.dataset.version) {
      app.dataset.version = "";
      document.body.dispatchEvent(new Event("changed"));
    }
    // A revoked device must not go on showing old counts in silence: redrawing brings the notice.
    if (response.status === 401 && !document.querySelector("#toast .problem")) document.body.dispatchEvent(new Event("changed"));
    if (!response.ok) return reachable(true); // a refusal is an answer
    const answer = await response.json();
    version = String(answer.version);
    agree(answer.now);
  } catch {
    return reachable(false);
  }
  reachable(true);
  // A list that moves under a finger turns a tap into the wrong action.
  if (!app.isConnected || version === app.dataset.version || performance.now() - touchedAt < QUIET_MS) return;
  app.dataset.version = version;
  document.body.dispatchEvent(new Event("changed"));
}

setInterval(poll, POLL_MS);
if (navigator.serviceWorker?.controller) poll(); // this page may be a stored copy
document.addEventListener("fa:outbox", ({ detail }) => detail?.silent && reachable(false));
document.addEventListener("visibilitychange", poll);
document.addEventListener("pointerdown", () => (touchedAt = performance.now()));
document.addEventListener("htmx:sendError", () => reachable(false));
