// Saves that the server has yet to confirm. Each is the POST that a page would have sent:
// {key, incident, url, fields, at, author, kind, label, worksite, makes, state, problem}.
// `at` is in seconds. `fa:outbox` fires in every tab on any change, with {saved, next} after a success.
import { now } from "../clock.js";
import { incidentOf, recordsOf } from "./ids.js";
import { send } from "./replay.js";
import { keepReplayed } from "./replayed.js";
import { resultOf, transact } from "./store.js";

const FORMAT = 1; // an entry of a later format is left for the version that wrote it
const ATTACHMENTS = ["photo", "note", "sketch", "shapes"]; // a refused one must not hold up a count
const tabs = new BroadcastChannel("fieldapp.outbox");
let upcoming;

const tell = (detail) => document.dispatchEvent(new CustomEvent("fa:outbox", { detail }));
tabs.onmessage = ({ data }) => tell(data);

function announce(detail = {}) {
  tell(detail);
  tabs.postMessage(detail);
}

/** Keep an entry, and start sending. One with a known key takes the place, time and author of the old. */
export async function add(entry) {
  const key = entry.key ?? entry.fields.find(([name]) => name === "_key")[1];
  const fields = entry.fields.some(([name]) => name === "_key") ? entry.fields : [["_key", key], ...entry.fields];
  const made = {
    kind: "other", label: "", worksite: null, makes: [], ...entry, key, fields, format: FORMAT,
    incident: incidentOf(entry.url), state: "waiting", problem: null,
    at: entry.at ?? Math.floor(now() / 1000), author: entry.author ?? document.getElementById("app").dataset.author,
  };
  const kept = await transact("outbox", "readwrite", async (table) => {
    const old = await resultOf(table.index("key").get(key));
    const whole = { ...made, revision: 0, ...(old && { order: old.order, at: old.at, author: old.author, revision: old.revision + 1 }) };
    return { ...whole, order: await resultOf(table.put(whole)) };
  });
  navigator.storage?.persist?.().catch(() => {});
  announce();
  flush();
  return kept;
}

/** Oldest first, of one incident (its id or address) or of all. `behind` marks one that waits for another. */
export async function entries(incident) {
  const all = await transact("outbox", "readonly", (table) => resultOf(table.getAll()));
  const id = incidentOf(incident) ?? incident;
  return markBehind(all).filter((entry) => !id || entry.incident === id);
}

export async function discard(key) {
  await transact("outbox", "readwrite", async (table) => {
    const order = await resultOf(table.index("key").getKey(key));
    if (order !== undefined) table.delete(order);
  });
  announce();
  flush();
}

/** Send what waits. Resolves when each entry has had its turn or the server is silent; never rejects. */
export function flush() {
  upcoming ??= navigator.locks.request("fieldapp.outbox", () => {
    upcoming = undefined;
    return drain();
  }).catch(() => {
    upcoming = undefined;
    announce(); // the strip reads the store, and says so if it cannot
  });
  return upcoming;
}

async function drain() {
  const tried = new Set();
  const stopped = new Set();
  const turnOf = (entry) => `${entry.key} ${entry.revision}`;
  const isDue = (entry) => entry.state === "waiting" && entry.format <= FORMAT && !entry.behind
    && !stopped.has(entry.incident) && !tried.has(turnOf(entry));
  for (let entry; (entry = (await entries()).find(isDue)); ) {
    tried.add(turnOf(entry));
    const answer = await send(entry);
    if (!answer) return announce({ silent: true });
    if (answer.stops) stopped.add(entry.incident);
    await settle(entry, answer);
  }
}

async function settle(entry, { state, problem, next }) {
  if (state === entry.state && problem === entry.problem) return;
  // It stays in the picture until a snapshot holds it.
  if (state === "saved") await keepReplayed(entry);
  await transact("outbox", "readwrite", async (table) => {
    const stored = await resultOf(table.get(entry.order));
    if (stored?.revision !== entry.revision) return; // corrected or discarded while on its way
    if (state === "saved") table.delete(entry.order);
    else table.put({ ...stored, state, problem });
  });
  announce(state === "saved" ? { saved: entry.key, next } : {});
}

function markBehind(all) {
  const held = new Set();
  return all.map((entry) => {
    const named = [...recordsOf(entry.url), entry.worksite].filter(Boolean);
    const behind = named.some((id) => held.has(id));
    if (behind || entry.problem || entry.format > FORMAT) {
      for (const id of [...entry.makes, ...(ATTACHMENTS.includes(entry.kind) ? [] : named)]) held.add(id);
    }
    return { ...entry, behind };
  });
}
