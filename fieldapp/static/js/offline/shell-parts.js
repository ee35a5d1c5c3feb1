// The shell's building blocks. Its markup and words come from the server; data enters only as text.
const root = () => document.querySelector("fa-offline");
const settings = {};
let underWay = 0;

export const setting = (name) => (settings[name] ??= JSON.parse(root().dataset[name]));
export const incidentId = () => root().dataset.incident;

/** An address within the incident. */
export function address(path, query = {}) {
  const asked = new URLSearchParams(Object.entries(query).filter(([, value]) => value)).toString();
  return `/i/${incidentId()}/${path}${asked && `?${asked}`}`;
}

/** A message of templates/offline/_words.html. One with two forms follows `values.num`. */
export function say(name, values = {}) {
  const forms = [setting("words")[name]].flat();
  const one = new Intl.PluralRules(document.documentElement.lang).select(values.num ?? 1) === "one";
  return (one ? forms[0] : forms.at(-1)).replace(/\{(\w+)\}/g, (_, key) => values[key]);
}

export const template = (name) => document.querySelector(`template[data-part="${name}"]`);
export const isBlank = (value) => value == null || value === false || value.length === 0;

const FILLERS = {
  if: (element, value) => (isBlank(value) || value === 0) && element.remove(),
  unless: (element, value) => isBlank(value) || element.remove(),
  class: (element, value) => value && element.classList.add(value),
  label: (element, value) => element.setAttribute("aria-label", value),
  href: (element, value) => (value ? element.setAttribute("href", value) : element.remove()),
  slot: (element, value) => (isBlank(value) ? element.remove() : element.replaceChildren(...[value].flat())),
  swap: (element, value) => element.replaceWith(...(isBlank(value) ? [] : [value].flat())),
};

/** A copy of a template, filled in. An element whose value is blank is left out. */
export function part(name, values = {}) {
  const copy = document.importNode(template(name).content, true);
  const jobs = Object.keys(FILLERS).flatMap((how) => [...copy.querySelectorAll(`[data-${how}]`)].map((element) => [how, element]));
  for (const [how, element] of jobs) {
    FILLERS[how](element, values[element.dataset[how]]);
    delete element.dataset[how];
  }
  return copy;
}

/** Confirm an action, or with `look: "problem"` say why it was not done. */
export function toast(text, { look, undo } = {}) {
  const shown = part("toast", { text, look, undo: Boolean(undo) }).firstElementChild;
  shown.querySelector("[data-undo]")?.addEventListener("click", undo);
  if (look) shown.role = "alert";
  else setTimeout(() => shown.remove(), 10_000);
  document.getElementById("toast").replaceChildren(shown);
}

/** A reason not to save, shown beside `field` if the form has it. */
export class Refusal extends Error {
  constructor(message, field) {
    super(message);
    this.field = field;
  }
}

export function reasonOf(error) {
  return error instanceof Refusal ? error.message : say("unsaved", { cause: error?.name ?? "" });
}

export const isActing = () => underWay > 0;

/** A listener that runs one action at a time, and says so if it fails. */
export function acting(action) {
  let turn = Promise.resolve();
  return (event) => {
    underWay++;
    turn = turn.then(() => action(event)).catch((error) => toast(reasonOf(error), { look: "problem" })).finally(() => underWay--);
  };
}

export function go(to, { replace = false } = {}) {
  history[replace ? "replaceState" : "pushState"](null, "", to);
  dispatchEvent(new PopStateEvent("popstate"));
}

export const titleOf = (kind) => template(`form-${kind}`).dataset.title;
export const fieldOf = (kind, key) => setting("forms")[kind].find((field) => field.key === key);
export const heading = (title, subject, back) => part("heading", { title, subject, back });

/** A screen that holds a form, and so is never redrawn. */
export function formPage({ form }, title, subject, back, above) {
  return { title, narrow: true, form, content: [heading(title, subject, back), above, form].filter(Boolean) };
}
