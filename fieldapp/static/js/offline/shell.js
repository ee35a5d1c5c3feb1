// The shell: the same addresses as online, drawn from the pack and the outbox.
import { now as clock, showTime } from "../clock.js";
import { classify, newWorksite, note } from "./shell-forms.js";
import { list, pageOf } from "./shell-list.js";
import { findLocation, locationPage, newLocation, victimPage } from "./shell-marking.js";
import { address, go, part, say } from "./shell-parts.js";
import { situation } from "./shell-queue.js";
import { giveWay } from "./shell-return.js";
import { codeToPaint, worksitePage } from "./shell-worksite.js";

const AGE_MS = 20_000;
const OWN_PAGES = /^(map|sketches\/\w+)$/; // the service worker keeps these whole

const ofWorksite = (screen) => (now, id) => {
  const worksite = now.known.worksites.find((each) => each.id === id);
  return worksite && screen(now, worksite);
};
const ofLocation = (now, id) => {
  const found = findLocation(now.known, id);
  return found && locationPage(now, ...found);
};
const ROUTES = [
  [/^(?:|offline|worksites)$/, list],
  [/^worksites\/new$/, newWorksite],
  [/^worksites\/(\w+)$/, ofWorksite(worksitePage)],
  [/^worksites\/(\w+)\/mark$/, ofWorksite(codeToPaint)],
  [/^worksites\/(\w+)\/classify$/, ofWorksite(classify)],
  [/^worksites\/(\w+)\/locations\/new$/, ofWorksite(newLocation)],
  [/^locations\/(\w+)$/, ofLocation],
  [/^victims\/(\w+)$/, victimPage],
  [/^log\/new$/, note],
];

/** An address without its incident. `/` and `/worksites` name none. */
const within = (path) => (path.startsWith(address("")) ? path.slice(address("").length) : path.slice(1));

function screenFor(now) {
  const path = within(location.pathname);
  const [pattern, screen] = (now.known && ROUTES.find(([each]) => each.test(path))) || [];
  const found = screen?.(now, path.match(pattern)[1]);
  if (found) return found;
  const page = part("needs-server", { packed: Boolean(now.known) });
  return { title: page.querySelector("h1").textContent, content: [page] };
}

function ageOf({ known, waiting }) {
  const minutes = Math.max(0, Math.floor((clock() / 1000 - known.takenAt) / 60));
  const [amount, unit] = minutes < 120 ? [minutes, "minute"] : [Math.floor(minutes / 60), "hour"];
  const age = new Intl.RelativeTimeFormat(document.documentElement.lang, { style: "short" }).format(-amount, unit);
  const waits = waiting.length ? say("waits", { num: waiting.length }) : say("nothingWaits");
  return `${say("age", { time: showTime(known.takenAt, "day", "clock"), age })} ${waits}`;
}

function markTab() {
  const tabs = [...document.querySelectorAll(".tabs a")];
  const current = tabs.find((tab) => location.pathname.startsWith(tab.pathname)) ?? tabs[0];
  for (const tab of tabs) tab.toggleAttribute("aria-current", false);
  current?.setAttribute("aria-current", "page");
}

/** Follow a link here, since loading it would wait for the server each time. */
function follow(event) {
  const link = event.target.closest("a[href]");
  if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || link.origin !== location.origin) return;
  if (!link.pathname.startsWith(address("")) || OWN_PAGES.test(within(link.pathname))) return;
  event.preventDefault();
  document.getElementById("toast").replaceChildren(); // its Undo is about the screen being left
  go(link.href);
}

export function start(element, signal) {
  const [age, place, incidentName] = [element.querySelector(".age"), element.querySelector("#screen"), document.title];
  let [screen, drawnFrom, turns, arriving] = [null, null, 0, true];

  function show(now) {
    screen = screenFor(now);
    place.replaceChildren(...screen.content);
    document.title = `${screen.title} · ${incidentName}`;
    document.getElementById("app").classList.toggle("narrow", Boolean(screen.narrow));
    markTab();
    place.dispatchEvent(new Event("fa:added", { bubbles: true }));
  }

  async function draw() {
    const turn = ++turns;
    const now = await situation().catch(() => ({ known: null, waiting: [] }));
    if (turn !== turns || signal.aborted) return;
    age.hidden = !now.known;
    if (now.known) age.lastElementChild.textContent = ageOf(now);
    const source = JSON.stringify([now.known?.takenAt, now.waiting.map(({ key, problem }) => [key, problem])]);
    const inUse = screen?.form || document.activeElement?.matches("[type=search]");
    if (!arriving && (inUse || source === drawnFrom)) return;
    show(now);
    if (arriving) scrollTo(0, 0);
    [drawnFrom, arriving] = [source, false];
  }

  function leaveIfGone({ detail: { makes, worksite } }) {
    if (!makes.some((id) => location.href.includes(id))) return;
    go(worksite && !makes.includes(worksite) ? pageOf({ id: worksite }) : address("worksites"), { replace: true });
  }

  if (within(location.pathname) === "offline") history.replaceState(null, "", address("worksites"));
  addEventListener("popstate", () => ((arriving = true), draw()), { signal });
  document.addEventListener("click", follow, { signal });
  document.addEventListener("fa:undone", leaveIfGone, { signal });
  for (const event of ["fa:outbox", "fa:pack", "visibilitychange"]) document.addEventListener(event, draw, { signal });
  const timer = setInterval(draw, AGE_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  giveWay(element, signal);
  draw();
}
