// The last snapshot of an incident, kept in this browser and refreshed while the server answers.
import { incidentOf } from "./ids.js";
import { entries } from "./outbox.js";
import { forgetReplayed, replayed } from "./replayed.js";
import { get, put, resultOf, transact } from "./store.js";

const REST_MS = 30_000;
const LARGE = 1000; // worksites, from which storing a snapshot is real work for a phone
const TIMEOUT_MS = 20_000;
const OPENED_LIMIT = 60; // as in operations/pack.py
const JUST_SAVED = "fieldapp.saved";

export const idOf = (incident) => incidentOf(incident) ?? incident;

/** The last snapshot of an incident (its id or address), or null. `takenAt` is in seconds. */
export async function pack(incident) {
  return (await get(`pack:${idOf(incident)}`)) ?? null;
}

/** What the last snapshot holds, or null. Every page asks, and the snapshot itself is slow to read. */
export async function contents(incident) {
  return (await get(`pack:${idOf(incident)}:contents`)) ?? null;
}

/** `sketches` maps each one, my sector's first, to the stamp of its worksite. */
function contentsOf({ version, takenAt, language, worksites, mySector }) {
  const detailed = worksites.filter(({ detail }) => detail).sort((a, b) => (b.sector === mySector) - (a.sector === mySector));
  const sketches = Object.fromEntries(detailed.flatMap(({ detail }) => detail.sketches.map(({ id }) => [id, detail.stamp])));
  return { version, takenAt, language, sketches, size: worksites.length, detailed: detailed.map(({ id }) => id) };
}

/** Take a new snapshot. Resolves to whether that worked: if not, the last one stays. */
export function refresh(incident) {
  return navigator.locks.request("fieldapp.pack", () => take(idOf(incident))).catch(() => false);
}

async function take(incident) {
  const confirmed = await replayed(incident);
  const worked = [...(await entries(incident)), ...confirmed].map((entry) => entry.worksite);
  const opened = await open(incident, worked.filter(Boolean));
  let taken = await following(incident, opened, await pack(incident));
  if (taken.wantsNumbers && (await ask(`/i/${incident}/pack/numbers`, "POST").catch(() => false))) {
    taken = await following(incident, opened, taken);
  }
  const kept = await transact("values", "readwrite", async (table) => {
    // A browser that was wiped meanwhile must stay empty.
    if (!(await resultOf(table.get(`opened:${incident}`)))) return false;
    table.put(contentsOf(taken), `pack:${incident}:contents`);
    return Boolean(table.put(taken, `pack:${incident}`));
  });
  if (!kept) return false;
  await forgetReplayed(incident, confirmed.map(({ key }) => key));
  document.dispatchEvent(new Event("fa:pack"));
  return true;
}

/** The snapshot after `last`. The server sends only the changes, if it can tell them. */
async function following(incident, opened, last) {
  const query = new URLSearchParams([...opened.map((id) => ["opened", id]), ["since", last?.bookmark ?? ""]]);
  const answer = await (await ask(`/i/${incident}/pack?${query}`)).json();
  return answer.changes ? (mended(last, answer) ?? following(incident, opened)) : answer;
}

/** `last` with these changes, which uses it up. Null if they do not add up. */
export function mended(last, { changes: { dropped, placed, detailed, total }, ...rest }) {
  const [gone, arriving, inDetail] = [new Set(dropped), new Map(placed), new Set(detailed)];
  const staying = last.worksites.filter(({ id }) => !gone.has(id)).reverse();
  if (staying.length + arriving.size !== total) return null;
  const worksites = Array.from({ length: total }, (_, index) => arriving.get(index) ?? staying.pop());
  worksites.forEach((each, index) => inDetail.has(index) || delete each.detail);
  return detailed.every((index) => worksites[index].detail) ? { ...last, ...rest, worksites } : null;
}

async function ask(address, method = "GET") {
  const response = await fetch(address, { method, redirect: "error", signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  return response;
}

/** Put these worksites at the head of those whose detail is asked for. */
async function open(incident, ids) {
  const earlier = (await get(`opened:${incident}`)) ?? [];
  const opened = [...new Set([...ids, ...earlier])].slice(0, OPENED_LIMIT);
  await put(`opened:${incident}`, opened);
  return opened;
}

/** Take a snapshot if this page shows that one is needed, or if the last is both old and outdated. */
async function review() {
  const incident = incidentOf(document.getElementById("app").dataset.incident);
  if (document.hidden || !incident) return;
  const last = await contents(incident);
  const shown = location.pathname.match(/\/worksites\/([0-9a-f]{32})/)?.[1];
  if (shown) await open(incident, [shown]);
  const saved = sessionStorage.getItem(JUST_SAVED);
  const isDue = async () => !last || saved || last.language !== document.documentElement.lang
    || (shown && !last.detailed.includes(shown) && (await pack(incident)).worksites.some(({ id }) => id === shown))
    || (await replayed(incident)).length || (await isOutdated(incident, last));
  if (!(await isDue()) || !(await refresh(incident))) return;
  if (sessionStorage.getItem(JUST_SAVED) === saved) sessionStorage.removeItem(JUST_SAVED);
}

async function isOutdated(incident, last) {
  const { version, now } = await (await ask(`/i/${incident}/version`)).json();
  const rest = last.size > LARGE ? 4 * REST_MS : REST_MS;
  return version !== last.version && Math.abs(now - last.takenAt) * 1000 >= rest;
}

let queued = null;
function reviewSoon() {
  queued ??= navigator.locks.request("fieldapp.review", () => {
    queued = null;
    return review();
  }).catch(() => {}); // out of range: the last snapshot stays
}

function noteSave() {
  sessionStorage.setItem(JUST_SAVED, String(Math.random()));
}

let started = false;
export function keepFresh() {
  if (started) return;
  started = true;
  // The page that follows a save takes the snapshot, so the note of it outlives this one.
  document.addEventListener("submit", ({ target }) => target.method === "post" && noteSave(), true);
  document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr } }) => xhr.responseURL.includes("done=") && noteSave());
  document.addEventListener("htmx:afterSettle", ({ detail }) => detail.requestConfig?.verb === "post" && reviewSoon());
  document.addEventListener("visibilitychange", reviewSoon);
  document.addEventListener("fa:outbox", ({ detail }) => {
    // The outbox holds its lock until it has drained.
    if (detail?.saved) navigator.locks.request("fieldapp.outbox", reviewSoon);
  });
  setInterval(reviewSoon, REST_MS / 2);
  reviewSoon();
}
