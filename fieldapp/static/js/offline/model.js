// The incident as this browser knows it: the last pack, with its own later entries applied.
import { ACTIONS, blankWorksite } from "./actions.js";
import { answersOf, Refused, sent } from "./answers.js";
import { derivedId, recordsOf } from "./ids.js";
import { entries } from "./outbox.js";
import { idOf, pack } from "./pack.js";
import { replayed } from "./replayed.js";

export { letterOf } from "./rules.js";

const COUNTING = ["classification", "location", "mark"];

/** Null if no pack was ever taken. `trying` are entries not yet added, to see if they would pass. */
export async function picture(incident, trying = []) {
  // An entry moves from the outbox to the replayed to the pack, so this order cannot miss it.
  const waiting = await entries(incident);
  const confirmed = await replayed(idOf(incident));
  const snapshot = await pack(incident);
  const saved = confirmed.map((entry) => ({ ...entry, state: "saved" }));
  return snapshot && applied(snapshot, [...saved, ...waiting, ...trying]);
}

/**
 * Apply entries to a snapshot, in place. `refused` maps the key of each one that the server will
 * refuse, and that is therefore left out, to the field at fault.
 */
export async function applied(snapshot, all) {
  const painted = all.map((entry) => Number(sent(entry, "_number")));
  const drawn = Object.assign(snapshot, { refused: {}, numbers: snapshot.numbers.filter((each) => !painted.includes(each)) });
  for (const worksite of drawn.worksites) worksite.waiting = 0;
  const done = new Set();
  for (const entry of all) {
    if (entry.state === "rejected" || done.has(entry.key)) continue;
    done.add(entry.key);
    try {
      apply({ ...entry, made: await derivedId(entry.key, 1), waiting: entry.state !== "saved" }, drawn);
    } catch (error) {
      if (!(error instanceof Refused || error instanceof SyntaxError)) throw error;
      drawn.refused[entry.key] = error.message;
    }
  }
  return drawn;
}

/** The next code of this browser's range, or null if none is left. `teamId` is the form's `numbered_by`. */
export function nextCode(drawn, sectorId, teamId = null) {
  const [number] = drawn.numbers;
  return number ? { number, code: codeOf(drawn, number, sectorId, teamId) } : null;
}

function codeOf({ sectors, teams }, number, sectorId, teamId) {
  const prefix = teams.find(({ id }) => id === teamId)?.prefix;
  const letter = sectors.find(({ id }) => id === sectorId)?.letter;
  return [letter, prefix, prefix && Number(number) ? String(number).padStart(4, "0") : number].filter(Boolean).join("-");
}

function apply(entry, drawn) {
  const worksite = entry.kind === "worksite" ? create(entry, drawn) : subjectOf(entry, drawn);
  if (!worksite || worksite.detail?.holds.includes(entry.key)) return;
  if (worksite.detail) {
    ACTIONS[entry.kind]?.(worksite, entry, drawn);
    const text = entry.kind === "note" ? sent(entry, "text") : entry.label;
    const line = { at: entry.at, text, author: entry.author, waiting: entry.waiting };
    if (text && entry.kind !== "shapes") worksite.detail.history.unshift(line);
  } else if (COUNTING.includes(entry.kind)) {
    worksite.uncounted = true; // its story is not here, so its counts are still the pack's
  }
  if (entry.waiting) worksite.waiting += 1;
  const parent = worksite.state !== "finished" && drawn.worksites.find(({ id }) => id === worksite.parent);
  if (parent?.state === "finished") parent.state = "waiting";
}

function subjectOf(entry, { worksites }) {
  const named = [...recordsOf(entry.url), entry.worksite, sent(entry, "worksite_id")];
  const isNamed = ({ id }) => named.includes(id);
  return worksites.find(isNamed) ?? worksites.find(({ detail }) => detail?.locations.some(isNamed) || detail?.sketches.some(isNamed));
}

/** A code that only the server can give ends in `?`, so that nobody paints a guess. */
function create(entry, drawn) {
  if (drawn.worksites.some(({ id }) => id === entry.made)) return null;
  const { values } = answersOf(entry, drawn.rules.forms.worksite, drawn.incident.timezone);
  const parent = drawn.worksites.find(({ id }) => recordsOf(entry.url).includes(id));
  if (parent) Object.assign(values, { parent: parent.id, sector: parent.sector });
  const code = parent ? `${parent.code}?` : codeOf(drawn, sent(entry, "_number") || "?", values.sector, values.numbered_by);
  const worksite = { ...blankWorksite({ id: entry.made, code, values }, drawn), waiting: 0 };
  drawn.worksites.unshift(worksite);
  drawn.mySector = values.sector ?? drawn.mySector;
  return worksite;
}
