// Putting the shell's saves in the outbox, and taking them back.
import { now as clock } from "../clock.js";
import { blankWorksite } from "./actions.js";
import { sent } from "./answers.js";
import { derivedId, newKey, recordsOf } from "./ids.js";
import { applied, picture } from "./model.js";
import { add, discard, entries } from "./outbox.js";
import { replayed } from "./replayed.js";
import { acting, address, fieldOf, incidentId, Refusal, say, toast } from "./shell-parts.js";

const COUNTING = ["classification", "location", "mark"];

/** The incident as this device knows it. `known` is null if it has never had a pack. */
export async function situation() {
  const [known, waiting] = await Promise.all([picture(incidentId()), entries(incidentId())]);
  // An ordinary page does not say which register lines its mark opens.
  for (const entry of waiting.filter(({ kind, makes }) => kind === "mark" && !makes.length)) {
    entry.makes = await madeByMark(entry.key, entry.fields.find(([name, value]) => name === "type" && value)?.[1], Number(sent(entry, "people") ?? 1));
  }
  for (const worksite of known?.worksites.filter(({ uncounted }) => uncounted) ?? []) {
    worksite.locations = await ownLocations(known, worksite, [...(await replayed(incidentId())), ...waiting]);
  }
  return { known, waiting };
}

/** The Vs placed here on a worksite known only in brief. The server will give them their numbers. */
async function ownLocations(known, { id, code }, all) {
  const blank = blankWorksite({ id, code, values: {} }, known);
  const marks = all.filter(({ kind, worksite }) => worksite === id && ["location", "mark"].includes(kind));
  await applied({ ...known, worksites: [blank] }, marks);
  return blank.detail.locations.map((each) => ({ ...each, number: null }));
}

/** The ids of the first `count` records that a submission makes. */
export function madeBy(key, count) {
  return Promise.all(Array.from({ length: count }, (_, index) => derivedId(key, index + 1)));
}

export const opensLines = (type) => ["extracted", "removed"].includes(type);

/** A mark, then the register line of each person whom it brings out. */
export const madeByMark = (key, type, people) => madeBy(key, 1 + (opensLines(type) && people <= fieldOf("mark", "people").limit ? people : 0));

/** Resolves once the entry is on disk. One that the server would refuse is not kept. */
export async function queue(entry) {
  const trial = { key: newKey(), at: Math.floor(clock() / 1000), state: "waiting", ...entry };
  const fault = COUNTING.includes(entry.kind) && (await picture(incidentId(), [trial])).refused[trial.key];
  if (fault) throw new Refusal(say(fault === "clash" ? "clash" : "unsound"), fault);
  const kept = await add({ makes: [], ...entry });
  toast(say("kept", { what: kept.label }), { undo: acting(() => undo(kept.key)) });
  return kept;
}

/** Not once the pack holds it, nor while a later entry builds on it. */
export function canUndo({ key, kind, makes, worksite }, { known, waiting }) {
  const later = waiting.slice(waiting.findIndex((each) => each.key === key) + 1);
  const buildsOn = (other) => [...recordsOf(other.url), other.worksite].some((id) => makes.includes(id))
    || (other.worksite === worksite && COUNTING.includes(kind) && COUNTING.includes(other.kind));
  const arrived = known?.worksites.find(({ id }) => id === worksite)?.detail?.holds?.includes(key);
  return !["other", "shapes"].includes(kind) && !arrived && !later.some(buildsOn);
}

/** An unanswered attempt may have arrived all the same, so the server is told too. */
export async function undo(key) {
  const now = await situation();
  const entry = now.waiting.find((each) => each.key === key);
  if (!entry || !canUndo(entry, now)) throw new Refusal(say("tooLate"));
  const what = { what: entry.label };
  await add({ kind: "other", url: address(`offline/withdraw/${key}`), fields: [["_key", newKey()]], label: say("undo", what) });
  await discard(key);
  toast(say("undone", what));
  document.dispatchEvent(new CustomEvent("fa:undone", { detail: entry }));
}
