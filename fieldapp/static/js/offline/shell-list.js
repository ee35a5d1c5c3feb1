// The worksite list, and what it shares with a worksite's page.
import { showTime } from "../clock.js";
import { acting, address, part, say } from "./shell-parts.js";
import { canUndo, undo } from "./shell-queue.js";

const SHOWN = 100;
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/œ/g, "oe").replace(/[^\p{L}\p{N}]+/gu, " ");

export const pageOf = ({ id }, rest = "") => address(`worksites/${id}${rest}`);
export const isPaintable = ({ code }) => !code.endsWith("?");
export const placeOf = ({ name, address: street }) => [name, street].filter(Boolean).join(", ");
export const teamTags = ({ teams }) => (teams ?? []).map((name) => part("team-tag", { name }));
export const verdict = ({ letter, reason }) => part("verdict", { badge: part(`badge-${letter ?? ""}`), reason });

export function logLine({ at, text, author, withdrawn }, more = {}) {
  const times = { clock: showTime(at, "clock"), day: showTime(at, "day") };
  return part("line", { ...times, author, [withdrawn ? "withdrawn" : "text"]: text, ...more });
}

/** Waiting entries as lines of the log, the latest first. */
export function waitingLines(chosen, now) {
  return chosen.toReversed().map((entry) => {
    const problem = entry.problem ?? (entry.key in now.known.refused && say("unsound"));
    const line = logLine({ ...entry, text: entry.label }, { waiting: true, problem, undo: canUndo(entry, now) });
    line.querySelector("[data-undo]")?.addEventListener("click", acting(() => undo(entry.key)));
    return line;
  });
}

function row(worksite) {
  const missing = worksite.state !== "finished" && (worksite.missingAtLeast ?? worksite.missing);
  return part("row", {
    address: pageOf(worksite), state: worksite.state, code: worksite.code, place: placeOf(worksite),
    badge: part(`badge-${worksite.letter ?? ""}`), standing: part(`state-${worksite.state}`), teams: teamTags(worksite),
    alive: worksite.trapped ? say("alive", { num: worksite.trapped }) : null,
    missing: missing ? say("missing", { num: missing }) : null,
    hazard: worksite.hazards, waiting: worksite.waiting, uncounted: worksite.uncounted,
  });
}

function results(worksites, search) {
  const words = fold(search).split(" ").filter(Boolean);
  const bare = (code) => fold(code).replaceAll(" ", "");
  const isNamed = (worksite) => words.length > 0 && bare(worksite.code) === words.join("");
  const matches = (worksite) => {
    const text = `${bare(worksite.code)} ${fold(`${worksite.code} ${placeOf(worksite)}`)}`;
    return words.every((word) => text.includes(word));
  };
  // What was done on this device must never fall below the fold.
  const found = worksites.filter(matches).sort((a, b) => isNamed(b) - isNamed(a) || Boolean(b.waiting) - Boolean(a.waiting));
  return part("results", {
    rows: found.slice(0, SHOWN).map(row), total: say("total", { num: found.length }),
    more: found.length > SHOWN && say("more", { num: SHOWN }), none: !found.length,
  });
}

export function list(now) {
  const notes = waitingLines(now.waiting.filter(({ kind, worksite }) => kind === "note" && !worksite), now);
  const page = part("list", { new: address("worksites/new"), note: address("log/new", { back: address("worksites") }), notes });
  const [search, place] = [page.querySelector("[type=search]"), page.querySelector("#results")];
  const draw = () => place.replaceChildren(results(now.known.worksites, search.value));
  search.value = new URLSearchParams(location.search).get("q") ?? "";
  search.addEventListener("input", () => {
    history.replaceState(null, "", address("worksites", { q: search.value.slice(0, 200) }));
    draw();
  });
  draw();
  return { title: say("worksites"), content: [page] };
}
