// Naming a worksite, classifying it, and writing in the log.
import { letterOf, nextCode } from "./model.js";
import { headcount } from "./rules.js";
import { pageOf, verdict } from "./shell-list.js";
import { address, formPage, go, Refusal, say, setting, titleOf } from "./shell-parts.js";
import { madeBy, queue, situation } from "./shell-queue.js";
import { Sheet } from "./shell-sheet.js";
import { justNamed } from "./shell-worksite.js";

const NOTE_IN_LABEL = 200;

/** Replace a field's pattern chip with these [value, label] choices. With none, the field goes. */
function offer(form, name, choices) {
  const pattern = form.querySelector(`[type=radio][name=${name}]`).closest(".chip");
  if (!choices.length) return pattern.closest(".field").remove();
  pattern.replaceWith(...choices.map(([value, label]) => {
    const chip = pattern.cloneNode(true);
    chip.querySelector("input").value = value;
    chip.querySelector("span").textContent = label;
    return chip;
  }));
}

async function queueWorksite(sheet, url) {
  const { values } = sheet;
  const [id] = await madeBy(sheet.key, 1);
  const next = nextCode((await situation()).known, values.sector, values.numbered_by);
  const fields = next ? [...sheet.fields, ["_number", String(next.number)]] : sheet.fields;
  const label = [next?.code, say("newWorksite"), values.name, values.address].filter(Boolean).join(" · ");
  await queue({ kind: "worksite", url, fields, label, worksite: id, makes: [id] });
  return { id };
}

export function newWorksite({ known }) {
  const url = address("worksites/new");
  const sheet = new Sheet("worksite", url, { sector: known.mySector, numbered_by: known.myTeam }, (form) => {
    offer(form, "sector", known.sectors.map(({ id, label }) => [id, label]));
    offer(form, "numbered_by", known.teams.map(({ id, name }) => [id, name]));
  });
  sheet.onSave(
    // Two tabs must not take the same number.
    async (button) => pageOf(await navigator.locks.request("fieldapp.naming", () => queueWorksite(sheet, url)), button?.value ? "/classify" : ""),
    (next) => go(`${next}#paint`, { replace: true }),
  );
  return formPage(sheet, say("newWorksite"), null, address("worksites"));
}

/** As `_check_counts` in operations/classification.py. */
function checkCounts({ values, changed }, worksite, count, edition) {
  for (const [key, marked, known] of [["confirmed_live", count.liveMarked, worksite.trapped], ["deceased", count.deadMarked, worksite.dead]]) {
    if (!changed.includes(key)) continue;
    if ((values[key] ?? 0) < marked) throw new Refusal(say("belowMarks", { num: marked }), key);
    if (values[key] === null && known) throw new Refusal(say("stillKnown", { num: known }), key);
  }
  if (edition === "2015" && values.missing !== null && values.missing < values.confirmed_live) {
    throw new Refusal(say("missingBelow", { num: values.confirmed_live }), "missing");
  }
}

export function classify({ known }, worksite) {
  if (!worksite.detail) return null;
  const url = pageOf(worksite, "/classify");
  const sheet = new Sheet("classification", url, { ...worksite.detail.values, ...setting("signed") });
  const showLetter = () => sheet.form.querySelector(".verdict").replaceChildren(verdict(letterOf(sheet.values, known)));
  sheet.form.addEventListener("input", showLetter);
  showLetter();
  sheet.onSave(async () => {
    const { edition } = known.incident;
    checkCounts(sheet, worksite, headcount(worksite.detail.events, edition), edition);
    const label = `${worksite.code} · ${say("classified", { letter: letterOf(sheet.values, known).letter ?? "–" })}`;
    await queue({ kind: "classification", url, fields: sheet.edits(), label, worksite: worksite.id }).catch(async (error) => {
      if (error.field === "clash") throw sheet.clashWith((await situation()).known.worksites.find(({ id }) => id === worksite.id).detail.values) ?? error;
      throw error;
    });
  }, () => go(pageOf(worksite), { replace: true }));
  return formPage(sheet, say("classify", worksite), worksite.address, pageOf(worksite), justNamed(worksite));
}

export function note({ known }) {
  const about = new URLSearchParams(location.search).get("worksite");
  const worksite = known.worksites.find(({ id }) => id === about);
  if (about && !worksite) return null;
  const [url, back] = [address("log/new", { worksite: about }), worksite ? pageOf(worksite) : address("worksites")];
  const sheet = new Sheet("note", url);
  sheet.onSave(() => {
    const { text } = sheet.values;
    const label = text.length > NOTE_IN_LABEL ? `${text.slice(0, NOTE_IN_LABEL)}…` : text;
    return queue({ kind: "note", url, fields: sheet.fields, label, worksite: about });
  }, () => go(back, { replace: true }));
  return formPage(sheet, titleOf("note"), worksite?.code, back);
}
