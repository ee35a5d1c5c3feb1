// Victim locations, their marks, and the register lines that marks open.
import { showTime } from "../clock.js";
import { newKey } from "./ids.js";
import { pageOf } from "./shell-list.js";
import { acting, address, fieldOf, formPage, go, part, Refusal, say, titleOf } from "./shell-parts.js";
import { madeBy, madeByMark, opensLines, queue, situation } from "./shell-queue.js";
import { Sheet } from "./shell-sheet.js";

export const locationsOf = (worksite) => worksite.detail?.locations ?? worksite.locations ?? [];
const nameOf = (worksite, { number }) => `${worksite.code} V${number ?? ""}`;
const typed = (entry, name) => entry.fields.find(([each, value]) => each === name && value)?.[1];

export function findLocation({ worksites }, id) {
  const worksite = worksites.find((each) => locationsOf(each).some((place) => place.id === id));
  return worksite && [worksite, locationsOf(worksite).find((place) => place.id === id)];
}

function vee({ lines, arrow }, look) {
  return part("v", {
    look, arrow: fieldOf("location", "arrow").choices[arrow],
    label: ["V", ...lines.map(({ text, struck }) => (struck ? say("struck", { line: text }) : text))].join(" "),
    lines: lines.map(({ text, struck }) => part("v-line", { text, look: struck && "struck" })),
  });
}

async function queueLocation(worksite, key, fields, values) {
  const counts = ["live", "dead"].filter((type) => values[type]).map((type) => `${fieldOf("mark", "type").choices[type]} × ${values[type]}`);
  const label = [worksite.code, titleOf("location"), values.place, ...counts].filter(Boolean).join(" · ");
  await queue({ kind: "location", url: pageOf(worksite, "/locations/new"), fields, label, worksite: worksite.id, makes: await madeBy(key, 1) });
}

export function newLocation(now, worksite) {
  const sheet = new Sheet("location", pageOf(worksite, "/locations/new"));
  sheet.onSave(() => queueLocation(worksite, sheet.key, sheet.fields, sheet.values), () => go(pageOf(worksite), { replace: true }));
  return formPage(sheet, titleOf("location"), worksite.code, pageOf(worksite));
}

/** Give a V to the live victims who are already counted. */
export async function placeTheV(worksite) {
  const { unmarked } = (await situation()).known.worksites.find(({ id }) => id === worksite.id).detail;
  if (unmarked !== worksite.detail.unmarked) throw new Refusal(say("placed", { num: unmarked }));
  const key = newKey();
  await queueLocation(worksite, key, [["_key", key], ["live", String(unmarked)], ["_unmarked", String(unmarked)]], { live: unmarked });
}

/** Checked against the V as it stands now, not as it was drawn. Resolves to the page that follows. */
async function queueMark(id, key, fields, { type, people }) {
  const { known } = await situation();
  const [worksite, place] = findLocation(known, id);
  const name = nameOf(worksite, place);
  if (!people) throw new Refusal(say("nobody", fieldOf("mark", "people")), "people");
  [place.live, place.dead].forEach((num, index) => {
    if (num + known.rules.effects[type][index] * people < 0) throw new Refusal(say("tooMany", { name, num }), "people");
  });
  const makes = await madeByMark(key, type, people);
  const label = `${name} · ${fieldOf("mark", "type").choices[type]} × ${people}`;
  await queue({ kind: "mark", url: address(`locations/${id}`), fields, label, worksite: worksite.id, makes });
  return makes.length === 2 ? address(`victims/${makes[1]}`, { back: pageOf(worksite) }) : pageOf(worksite);
}

const tapMark = acting(async ({ id, type }) => {
  const key = newKey();
  const next = await queueMark(id, key, [["_key", key], ["type", type], ["people", "1"]], { type, people: 1 });
  if (opensLines(type)) go(next);
});

export function locationRow(worksite, place) {
  const row = part("location", { ...place, address: address(`locations/${place.id}`), name: `V${place.number ?? ""}`, picture: vee(place) });
  for (const button of row.querySelectorAll("[data-mark]")) button.onclick = () => tapMark({ id: place.id, type: button.dataset.mark });
  return row;
}

export function locationPage(now, worksite, place) {
  const sheet = new Sheet("mark", address(`locations/${place.id}`), { people: 1 });
  sheet.onSave(() => queueMark(place.id, sheet.key, sheet.fields, sheet.values), (next) => go(next, { replace: true }));
  return formPage(sheet, nameOf(worksite, place), place.place, pageOf(worksite), vee(place, "large"));
}

/** The register lines that waiting marks will open, with what has been typed about each since. */
function linesOpened({ waiting }) {
  const marks = waiting.filter((entry) => entry.kind === "mark" && opensLines(typed(entry, "type")));
  return marks.flatMap((mark) => mark.makes.slice(1).map((id) => {
    const dead = typed(mark, "type") === "removed";
    const edits = waiting.filter(({ url }) => url.includes(`/victims/${id}`)).flatMap(({ fields }) => fields);
    return { id, mark, dead, values: { triage: dead ? "dcd" : null, ...Object.fromEntries(edits) } };
  }));
}

export function victimLines(now, worksite) {
  return linesOpened(now).filter(({ mark }) => mark.worksite === worksite.id).map(({ id, mark, values: { triage } }) => part("link-row", {
    address: address(`victims/${id}`, { back: pageOf(worksite) }), text: titleOf("victim"), note: showTime(mark.at, "day", "clock"),
    tag: triage ? triage.toUpperCase() : say("notTriaged"), look: triage || "hazard",
  }));
}

export function victimPage(now, id) {
  const line = linesOpened(now).find((each) => each.id === id);
  const worksite = line && now.known.worksites.find((each) => each.id === line.mark.worksite);
  if (!worksite) return null;
  const url = address(`victims/${id}`);
  const sheet = new Sheet("victim", url, line.values);
  sheet.onSave(async () => {
    const { triage } = sheet.values;
    if (line.dead && triage !== "dcd") throw new Refusal(say("body"), "triage");
    const label = [worksite.code, titleOf("victim"), triage?.toUpperCase()].filter(Boolean).join(" · ");
    // The server works out when this person was found.
    if (sheet.changed.length) await queue({ kind: "victim", url, fields: sheet.edits(["found_at"]), label, worksite: worksite.id });
  }, () => go(pageOf(worksite), { replace: true }));
  return formPage(sheet, titleOf("victim"), worksite.code, pageOf(worksite));
}
