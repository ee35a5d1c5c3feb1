// The strip in every page's header: saved, so many waiting, or a problem. It opens the list.
import { isReachable } from "../live.js";
import { drawList } from "./list.js";
import { entries, flush } from "./outbox.js";

const RETRY_MS = 3000;
let turns = 0;

function standing(all) {
  if (!all) return ["broken"];
  const rejected = all.filter((entry) => entry.state === "rejected");
  if (rejected.length) return ["rejected", rejected.length];
  if (all.length) return [all.some((entry) => entry.problem) ? "held" : "waiting", all.length];
  return [isReachable() ? "saved" : "away"];
}

async function draw() {
  const turn = ++turns;
  const all = await entries().catch(() => null);
  const strip = document.getElementById("outbox");
  if (turn !== turns || !strip) return;
  const [state, count] = standing(all);
  for (const each of strip.children) each.hidden = each.dataset.outbox !== state;
  for (const each of strip.querySelectorAll("[data-count]")) each.textContent = each.dataset.count.replace("{n}", count ?? 0);
  strip.hidden = false;
  if (document.getElementById("outbox-list").open) drawList(all);
}

document.addEventListener("click", ({ target }) => {
  if (!target.closest("#outbox")) return;
  document.getElementById("outbox-list").showModal();
  draw();
});
for (const event of ["fa:outbox", "fa:reach", "htmx:load", "visibilitychange"]) document.addEventListener(event, draw);
addEventListener("online", flush);
setInterval(flush, RETRY_MS);
draw();
flush();
