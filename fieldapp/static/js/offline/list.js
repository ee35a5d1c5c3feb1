// The list of what waits, and the remedies for an entry that was refused.
import { showTime } from "../clock.js";
import { reopen } from "./correcting.js";
import { add, discard } from "./outbox.js";

const FORMLESS = ["photo", "sketch", "shapes"];
const drawn = new WeakMap();

const list = () => document.getElementById("outbox-list");

/** Show one of the list's messages, or any text, at the foot of the page. */
export function toast(message, look) {
  const shown = list().querySelector("[data-toast]").content.firstElementChild.cloneNode(true);
  shown.querySelector("p").textContent = list().dataset[message] ?? message;
  if (look) shown.classList.add(look);
  else setTimeout(() => shown.remove(), 10_000);
  document.getElementById("toast").replaceChildren(shown);
}

/** Unlabelled values mean little: they are shown only when the entry may have to be typed again. */
function typedIn({ kind, fields, summary, problem }) {
  if (kind === "shapes") return "";
  if (!problem) return summary ?? Object.fromEntries(fields).text ?? "";
  const texts = fields.filter(([name, value]) => value && !name.startsWith("_") && !/^[0-9a-f]{32}$/.test(value));
  return summary ?? texts.map(([, value]) => value.name ?? value).join(" · ");
}

function row(entry) {
  const item = list().querySelector("[data-entry]").content.firstElementChild.cloneNode(true);
  const part = (name) => item.querySelector(`[data-${name}]`);
  const rejected = entry.state === "rejected";
  part("label").textContent = entry.label;
  part("when").textContent = [showTime(entry.at, "day", "clock"), entry.author].filter(Boolean).join(" · ");
  part("typed").textContent = typedIn(entry);
  part("why").textContent = entry.problem ?? list().dataset[entry.behind ? "behind" : "waiting"];
  part("why").className = entry.problem ? "notice danger" : "muted";
  part("remedies").hidden = !entry.problem;
  part("correct").hidden = !rejected || FORMLESS.includes(entry.kind);
  part("retry").hidden = !rejected;
  part("correct").onclick = async () => (part("why").textContent = (await reopen(entry)) ?? list().dataset.away);
  part("retry").onclick = () => add(entry);
  part("discard").onclick = () => discard(entry.key);
  return item;
}

/** `all` is null if the store cannot be read. Rows are not replaced under a finger for nothing. */
export function drawList(all) {
  const look = JSON.stringify(all?.map(({ key, revision, problem, behind }) => [key, revision, problem, behind]) ?? null);
  if (drawn.get(list()) === look) return;
  drawn.set(list(), look);
  list().querySelector("[data-empty]").hidden = all?.length !== 0;
  list().querySelector("[data-broken]").hidden = Boolean(all);
  list().querySelector("ol").replaceChildren(...(all ?? []).map(row));
}

document.addEventListener("click", ({ target }) => target.closest("#outbox-list [data-close]") && list().close());
