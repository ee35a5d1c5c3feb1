// What each kind of entry does to a worksite of the picture, as operations/ will do on replay.
// An action throws `Refused` before it changes anything.
import { answersOf, clashes, Refused, sent } from "./answers.js";
import { headcount, letterOf, victimMark } from "./rules.js";

const DESCRIBED = ["position", "address", "limits"];

export function blankWorksite({ id, code, values }, picture) {
  const known = Object.fromEntries(picture.rules.forms.classification.map(({ key }) => [key, null]));
  for (const key of DESCRIBED) known[key] = values[key];
  const detail = {
    values: known, stated: {}, events: [], holds: [], atWork: false,
    locations: [], sketches: [], photos: [], history: [],
  };
  const { name, sector, parent = null } = values;
  const worksite = { id, code, name, sector, parent, teams: [], detail, ...letterOf({}, picture) };
  describe(worksite, picture);
  recount(worksite, picture);
  return worksite;
}

function classification(worksite, entry, picture) {
  const { detail } = worksite;
  const { forms, statedCounts } = picture.rules;
  const answers = answersOf(entry, forms.classification, picture.incident.timezone, detail.values);
  const { at: typedAt, ...changes } = answers.changes;
  const at = typedAt ?? entry.at;
  const counted = statedCounts.filter((fact) => fact in answers.values);
  if (clashes(answers, detail.values, picture.rules.triage.facts)) throw new Refused("clash");
  const count = headcount(detail.events, picture.incident.edition, at);
  const later = detail.events.filter((event) => event.fact && event.at > at);
  const stated = { ...detail.stated };
  // The form showed the counts as they stood, so the letter follows those.
  const restated = later.length ? [] : counted.filter((fact) => count.answers[fact] !== (stated[fact] ?? null));
  for (const fact of restated) stated[fact] = count.answers[fact];
  const given = counted.filter((fact) => fact in changes);
  for (const fact of given) stated[fact] = changes[fact];
  if (given.length || restated.length) checkCounts(stated, changes, count);
  if (later.some(({ fact }) => given.includes(fact))) throw new Refused("at");
  detail.events = withEvents(detail.events, at, given.map((fact) => ({ fact, people: changes[fact] })));
  detail.stated = stated;
  Object.assign(detail.values, changes);
  Object.assign(worksite, letterOf({ ...detail.values, ...Object.fromEntries(counted.map((fact) => [fact, stated[fact]])) }, picture));
  describe(worksite, picture);
  recount(worksite, picture);
}

function checkCounts(stated, changes, count) {
  const floors = [["confirmed_live", count.liveMarked, count.trapped], ["deceased", count.deadMarked, count.dead]];
  for (const [fact, marked, known] of floors.filter(([fact]) => fact in changes)) {
    if ((changes[fact] ?? 0) < marked || (changes[fact] === null && known)) throw new Refused(fact);
  }
  if (count.missingIncludeLive && (stated.missing ?? Infinity) < (stated.confirmed_live ?? 0)) throw new Refused("missing");
}

function location(worksite, entry, picture) {
  const { detail } = worksite;
  const { values } = answersOf(entry, picture.rules.forms.location, picture.incident.timezone);
  const unmarked = sent(entry, "_unmarked");
  if (unmarked && unmarked !== String(detail.unmarked)) throw new Refused("live");
  const confirmed = ["live", "dead"].filter((type) => values[type]).map((type) => ({ type, people: values[type] }));
  const marks = confirmed.length ? confirmed : [{ type: "possible", people: 1 }];
  const number = Math.max(0, ...detail.locations.map((each) => each.number)) + 1;
  detail.locations.push({ id: entry.made, number, place: values.place, arrow: values.arrow, waiting: entry.waiting });
  detail.events = withEvents(detail.events, values.at ?? entry.at, marks.map((each) => ({ ...each, location: entry.made })));
  recount(worksite, picture);
}

function mark(worksite, entry, picture) {
  const { detail } = worksite;
  const { id } = detail.locations.find((each) => entry.url.includes(each.id)) ?? {};
  const { type, people, at } = answersOf(entry, picture.rules.forms.mark, picture.incident.timezone, { people: 1 }).values;
  if (!id || !people || !picture.rules.effects[type]) throw new Refused("people");
  const events = withEvents(detail.events, at ?? entry.at, [{ type, people, location: id }]);
  const [before, after] = [detail.events, events].map((each) => victimMark(each, id, picture.rules).shortAt);
  if (after !== null && after !== before) throw new Refused("people");
  detail.events = events;
  recount(worksite, picture);
}

function sketch({ detail }, entry) {
  const background = sent(entry, "background") || null;
  detail.sketches.push({ id: entry.made, title: entry.label, at: entry.at, background, shapes: {}, waiting: entry.waiting });
}

function shapes({ detail }, entry) {
  const drawn = detail.sketches.find(({ id }) => entry.url.includes(id))?.shapes ?? {};
  for (const [name, text] of entry.fields.filter(([name]) => name.startsWith("shape."))) {
    const [id, shape] = [name.slice("shape.".length), JSON.parse(text)];
    if (shape) drawn[id] = shape;
    else delete drawn[id];
  }
}

function photo({ detail }, entry) {
  for (const [, blob] of entry.fields.filter(([name]) => name === "photo")) {
    detail.photos.push({ id: null, caption: "", at: entry.at, blob, waiting: entry.waiting });
  }
}

export const ACTIONS = { classification, location, mark, sketch, shapes, photo };

/** New events follow those of the same second. */
function withEvents(events, at, added) {
  return [...events, ...added.map((event) => ({ ...event, at }))].sort((one, other) => one.at - other.at);
}

function describe(worksite, { rules }) {
  const { address, position, hazards, hazard_details: details } = worksite.detail.values;
  const names = new Map(rules.forms.classification.find(({ key }) => key === "hazards").choices);
  Object.assign(worksite, {
    address,
    position: Array.isArray(position) ? position : null,
    hazards: [...(hazards ?? []).map((hazard) => names.get(hazard)), details].filter(Boolean),
  });
}

function recount(worksite, { incident, rules }) {
  const { detail } = worksite;
  const count = headcount(detail.events, incident.edition);
  const { trapped, rescued, dead, missingAtLeast, answers } = count;
  Object.assign(worksite, { trapped, rescued, dead, missingAtLeast, missing: answers.missing });
  // A worksite closed over an open sub-site was not finished, and no entry here finishes one.
  if (worksite.state !== "finished" || !count.closed) worksite.state = detail.atWork ? "active" : "waiting";
  Object.assign(detail.values, answers);
  detail.unmarked = count.liveUnmarked;
  for (const each of detail.locations) {
    const { live, dead, lines } = victimMark(detail.events, each.id, rules);
    Object.assign(each, { live, dead, lines });
  }
}
