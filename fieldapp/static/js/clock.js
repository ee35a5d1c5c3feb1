// The server's time, in the incident's zone: this device's own clock and zone may be wrong.
const offsets = new WeakMap();

export function now() {
  const app = document.getElementById("app");
  if (!offsets.has(app)) offsets.set(app, app.dataset.now * 1000 - Date.now());
  return Date.now() + offsets.get(app);
}

/** Follow the server if its time, in seconds, has drifted from ours or either clock was set. */
export function agree(seconds) {
  if (Math.abs(seconds * 1000 - now()) < 2000) return;
  offsets.set(document.getElementById("app"), seconds * 1000 - Date.now());
  document.dispatchEvent(new Event("fa:clock"));
}

/** An instant as a datetime-local input holds it. */
export function wallTime(milliseconds) {
  const timeZone = document.getElementById("app").dataset.zone;
  return new Date(milliseconds).toLocaleString("sv", { timeZone }).slice(0, 16).replace(" ", "T");
}

now();
document.addEventListener("htmx:load", now);
