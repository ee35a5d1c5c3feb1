// Every form keeps what is typed in it on this device, until it is saved or discarded.
import { showTime } from "./clock.js";

const PREFIX = "fieldapp.draft ";
const ROW_LIMIT = 200;
const watched = new WeakMap(); // form: its place in the storage

function read(place) {
  try {
    return JSON.parse(localStorage.getItem(place));
  } catch {
    return null;
  }
}

function write(place, draft) {
  try {
    if (draft) localStorage.setItem(place, JSON.stringify(draft));
    else localStorage.removeItem(place);
  } catch {
    // Storage is full or forbidden. The form still works; it only keeps no draft.
  }
}

const inputsOf = (form, name) => [...form.elements].filter((each) => each.name === name);
const isTick = (input) => ["radio", "checkbox"].includes(input.type);

function keep(form, { name, type }) {
  if (!name || name.startsWith("_") || type === "file") return;
  const place = watched.get(form);
  const typed = { ...read(place)?.typed, [name]: new FormData(form).getAll(name) };
  write(place, { typed, key: form.elements._key?.value, base: form.elements._base?.value, at: Date.now() });
}

async function addRows(form, name) {
  const rows = [...form.querySelectorAll("fa-rows")].find((each) => name.startsWith(`${each.dataset.key}.`));
  if (!rows?.querySelector("[data-add]")) return;
  await customElements.whenDefined("fa-rows");
  for (let added = 0; added < ROW_LIMIT && !inputsOf(form, name).length; added++) rows.querySelector("[data-add]").click();
}

/** The fields that were touched keep what they opened with, so a change made meanwhile is still noticed. */
function restoreBase({ elements: { _base } }, draft) {
  if (!_base?.value || !draft.base) return;
  const [base, old] = [_base.value, draft.base].map((text) => JSON.parse(text));
  for (const key of Object.keys(draft.typed).map((name) => name.split(".")[0])) if (key in old) base[key] = old[key];
  _base.value = JSON.stringify(base);
}

async function restore(form, draft) {
  // Under its first key, a form that was in fact saved is not saved twice.
  if (draft.key && form.elements._key) form.elements._key.value = draft.key;
  restoreBase(form, draft);
  for (const [name, values] of Object.entries(draft.typed)) {
    if (!inputsOf(form, name).length) await addRows(form, name);
    const inputs = inputsOf(form, name);
    inputs.forEach((input, index) => {
      if (isTick(input)) input.checked = values.includes(input.value);
      else if (!inputs.some(isTick)) input.value = values[index] ?? "";
    });
    inputs[0]?.closest("details")?.setAttribute("open", "");
    inputs.at(-1)?.dispatchEvent(new Event("input", { bubbles: true }));
  }
  write(watched.get(form), draft);
  const notice = form.querySelector("[data-restored]");
  if (!notice) return;
  notice.querySelector("span").textContent = notice.dataset.restored.replace("{time}", showTime(draft.at / 1000, "day", "clock"));
  notice.hidden = false;
  notice.querySelector("button").onclick = () => (forgetDraft(form), location.reload());
}

/** Call this once what the form holds is safe elsewhere. */
export function forgetDraft(form) {
  if (watched.has(form)) write(watched.get(form), null);
}

export function keepDrafts(root) {
  for (const form of root.querySelectorAll("form.sheet")) {
    if (watched.has(form)) continue;
    const { pathname, searchParams } = new URL(form.getAttribute("action") || location.href, location);
    for (const name of ["back", "done"]) searchParams.delete(name);
    const place = `${PREFIX}${pathname}?${searchParams}`;
    watched.set(form, place);
    form.addEventListener("input", ({ target }) => keep(form, target));
    // A refused form comes back from the server as it was typed.
    if (read(place) && !("refused" in form.dataset)) restore(form, read(place));
  }
}

document.addEventListener("htmx:beforeOnLoad", ({ detail: { elt, xhr } }) => xhr.status < 400 && forgetDraft(elt));
