// Once the server answers and has taken what waited, the ordinary page takes the shell's place.
import { recordsOf } from "./ids.js";
import { entries, flush } from "./outbox.js";
import { address, incidentId, isActing } from "./shell-parts.js";

const POLL_MS = 3000;
const QUIET_MS = 2500;

/** A hotspot's own page is no answer; being asked to sign in is one. */
async function answers() {
  try {
    const response = await fetch(address("version"), { signal: AbortSignal.timeout(POLL_MS) });
    return [401, 403].includes(response.status) || "version" in (await response.json());
  } catch {
    return false;
  }
}

export function giveWay(element, signal) {
  const started = new WeakSet(); // forms that someone has begun to fill in
  let [touchedAt, picking] = [-Infinity, false];

  function isBusy() {
    const typing = document.activeElement?.matches("input:not([type=file]), textarea") || started.has(element.querySelector("form"));
    const covered = document.hidden || document.querySelector("dialog[open], .menu[open]");
    return signal.aborted || typing || picking || covered || isActing() || performance.now() - touchedAt < QUIET_MS;
  }

  function notice({ target, type }) {
    touchedAt = performance.now();
    const form = target.closest?.("form");
    if (form) started.add(form);
    // The camera is open from the tap until its answer.
    picking = type === "click" && target.matches("[type=file]");
  }

  async function check() {
    if (document.hidden || !(await answers())) return;
    await flush();
    const left = await entries(incidentId()).catch(() => []);
    if (isBusy() || left.some((entry) => !entry.problem && !entry.behind)) return;
    // The server has no page for what it has not accepted, and its counts would leave that out.
    const here = recordsOf(location.href);
    if (left.some(({ makes, worksite }) => [...makes, worksite].some((id) => here.includes(id)))) return;
    history.replaceState(null, "", location.pathname + location.search);
    location.reload();
    return true;
  }

  async function watch() {
    if (!signal.aborted && !(await check())) setTimeout(watch, POLL_MS);
  }

  for (const type of ["pointerdown", "click", "input", "change", "cancel"]) document.addEventListener(type, notice, { signal, capture: true });
  setTimeout(watch, POLL_MS);
}
