// Start the service worker, and tell it what to keep. <html data-ready-offline> says that it has.
import { incidentId } from "./kept.js";

const REST_MS = 10_000;
const SKETCH_LIMIT = 40;
const root = document.documentElement;
const workers = navigator.serviceWorker;
let busy, again, later;

const incidentPath = () => document.querySelector("#app:not([data-online-only])")?.dataset.incident;

function tell(stamps) {
  // The menu says who is at this browser, which the kept forms are signed with.
  const look = [root.lang, root.dataset.theme, document.querySelector(".menu")?.textContent].join();
  const { port1, port2 } = new MessageChannel();
  workers.controller.postMessage({ page: { incident: incidentPath(), language: root.lang, look }, sketches: sketchIds(stamps), stamps }, [port2]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }) => resolve(data);
    setTimeout(resolve, 12 * REST_MS, false); // a worker that is replaced never answers
  });
}

/** The sketch on this page, then those of my sector, then others. */
function sketchIds(stamps) {
  const open = location.pathname.match(/\/sketches\/([0-9a-f]{32})$/)?.slice(1) ?? [];
  return [...new Set([...open, ...Object.keys(stamps)])].slice(0, SKETCH_LIMIT);
}

async function keep() {
  if (!workers.controller || !incidentPath()) return;
  again = busy;
  if (busy) return;
  busy = true;
  const held = await import("./pack.js").then(({ contents }) => contents(incidentId())).catch(() => null);
  const whole = await tell(held?.sketches ?? {});
  root.toggleAttribute("data-ready-offline", whole && Boolean(held));
  busy = false;
  if (again) keep();
  else if (!whole) keepLater();
}

function keepLater() {
  later ??= setTimeout(() => {
    later = undefined;
    keep();
  }, REST_MS);
}

async function start() {
  workers.addEventListener("controllerchange", keep);
  const registration = await workers.register("/sw.js").catch(() => workers.getRegistration());
  if (!registration || !incidentPath()) return;
  document.addEventListener("changed", keepLater, true);
  document.addEventListener("fa:pack", keep);
  import("./pack.js").then(({ keepFresh }) => keepFresh()).catch(console.warn);
  keep();
}

// Plain HTTP off loopback has no service worker. The page itself loads first.
if (workers && document.readyState === "complete") start();
else if (workers) addEventListener("load", start);
