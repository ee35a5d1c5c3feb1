// The server's time, in the incident's zone: this device's own clock and zone may be wrong.
const REMEMBERED = "fieldapp.clock";
const offsets = new WeakMap();
let loading = true;

function follow(app, seconds) {
  offsets.set(app, seconds * 1000 - Date.now());
  try {
    localStorage.setItem(REMEMBERED, offsets.get(app));
  } catch {
    // This page still has the right time.
  }
}

export function now() {
  const app = document.getElementById("app");
  if (!offsets.has(app)) {
    // A page from the service worker may be hours old: its time is then only a lower bound.
    const remembered = loading && navigator.serviceWorker?.controller && localStorage.getItem(REMEMBERED);
    if (remembered) offsets.set(app, Math.max(Number(remembered), app.dataset.now * 1000 - Date.now()));
    else follow(app, app.dataset.now);
    loading = false;
  }
  return Date.now() + offsets.get(app);
}

/** Follow the server if its time, in seconds, has drifted from ours or either clock was set. */
export function agree(seconds) {
  const drifted = Math.abs(seconds * 1000 - now()) >= 2000;
  follow(document.getElementById("app"), drifted ? seconds : now() / 1000);
  if (drifted) document.dispatchEvent(new Event("fa:clock"));
}

const TIMES = {
  clock: { hour: "2-digit", minute: "2-digit", hourCycle: "h23" },
  day: { day: "numeric", month: "short" },
};

export function showTime(seconds, ...parts) {
  const timeZone = document.getElementById("app").dataset.zone;
  const locale = document.documentElement.lang === "fr" ? "fr" : "en-GB";
  return parts.map((each) => new Date(seconds * 1000).toLocaleString(locale, { timeZone, ...TIMES[each] })).join(" ");
}

/** An instant as a datetime-local input holds it. */
export function wallTime(milliseconds) {
  const timeZone = document.getElementById("app").dataset.zone;
  return new Date(milliseconds).toLocaleString("sv", { timeZone }).slice(0, 16).replace(" ", "T");
}

now();
document.addEventListener("htmx:load", now);
