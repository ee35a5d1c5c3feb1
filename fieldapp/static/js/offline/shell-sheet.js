// One of the shell's forms being filled in: the browser's side of forms/sheet.py.
import { forgetDraft } from "../drafts.js";
import { newKey } from "./ids.js";
import { read, typedOf } from "./shell-checks.js";
import { part, reasonOf, Refusal, say, setting } from "./shell-parts.js";

/** A field's inputs: itself, or the cells of its grid. */
function cellsOf(field) {
  if (!field.columns.length) return [{ ...field, name: field.key, valueIn: (values) => values[field.key] }];
  return field.rows.flatMap((row) => field.columns.map((column) => ({
    ...column, key: field.key, name: `${field.key}.${row}.${column.key}`,
    valueIn: (values) => values[field.key]?.[row]?.[column.key],
  })));
}

export class Sheet {
  /** `prepare(form)` may change the inputs before they take the `start` values. */
  constructor(kind, url, start = {}, prepare = () => {}) {
    this.form = part(`form-${kind}`).firstElementChild;
    this.form.setAttribute("action", url);
    this.form.removeAttribute("hx-boost");
    prepare(this.form);
    this.cells = setting("forms")[kind].flatMap(cellsOf).filter(({ name }) => this.#inputs(name).length);
    const base = Object.fromEntries(this.cells.map(({ key }) => [key, {}]));
    for (const cell of this.cells) {
      const typed = typedOf(cell, cell.valueIn(start));
      if (typed.length) base[cell.key][cell.name] = typed;
      this.#put(cell.name, typed);
    }
    this.form.elements._key.value = newKey();
    this.form.elements._base.value = JSON.stringify(base);
  }

  get key() {
    return this.form.elements._key.value;
  }

  /** The plain fields' values; one that cannot be read counts as blank. */
  get values() {
    return Object.fromEntries(this.cells.map((cell) => [cell.name, this.#read(cell).value ?? null]));
  }

  /** The names of the inputs that differ from what the form opened with. */
  get changed() {
    const base = JSON.parse(this.form.elements._base.value);
    const differs = (cell) => JSON.stringify(this.#sent(cell)) !== JSON.stringify(base[cell.key]?.[cell.name] ?? []);
    return this.cells.filter(differs).map(({ name }) => name);
  }

  /** The POST of a form that makes a record. */
  get fields() {
    return [["_key", this.key], ...this.cells.flatMap((cell) => this.#sent(cell).map((text) => [cell.name, text]))];
  }

  /** The POST of a form that changes one. Of the `unknown` fields, this device has not seen the value. */
  edits(unknown = []) {
    const base = JSON.parse(this.form.elements._base.value);
    for (const key of unknown) delete base[key];
    const { changed } = this;
    const pairs = (cell) => (this.#sent(cell).length ? this.#sent(cell) : [""]).map((text) => [cell.name, text]);
    return [["_key", this.key], ["_base", JSON.stringify(base)], ...this.cells.filter(({ name }) => changed.includes(name)).flatMap(pairs)];
  }

  /** Refuse, once, to replace a value that has changed since the form opened. */
  clashWith(current) {
    const base = JSON.parse(this.form.elements._base.value);
    const theirs = (cell) => typedOf(cell, cell.valueIn(current));
    const isOurs = (cell) => [base[cell.key][cell.name] ?? [], this.#sent(cell)].some((typed) => String(typed) === String(theirs(cell)));
    const cell = this.cells.find((each) => this.changed.includes(each.name) && !isOurs(each));
    if (!cell) return null;
    base[cell.key][cell.name] = theirs(cell);
    if (!theirs(cell).length) delete base[cell.key][cell.name];
    this.form.elements._base.value = JSON.stringify(base);
    const value = theirs(cell).map((each) => cell.choices[each] ?? each).join(", ") || say("blank");
    return new Refusal(say("meanwhile", { value }), cell.name);
  }

  /** `save(button)` queues the form, or throws; `then` gets its result once the draft is dropped. */
  onSave(save, then) {
    let busy = false;
    this.form.addEventListener("submit", async (event) => {
      event.preventDefault();
      if (busy) return;
      const refusals = this.cells.map((cell) => this.#read(cell).refusal).filter(Boolean);
      if (refusals.length) return this.#show(refusals);
      busy = true;
      let result;
      try {
        result = await save(event.submitter);
      } catch (error) {
        busy = false;
        return this.#show([new Refusal(reasonOf(error), error.field)]);
      }
      forgetDraft(this.form);
      then(result);
    });
  }

  #inputs(name) {
    return [...this.form.querySelectorAll(`[name="${name}"]:not([type=hidden])`)];
  }

  #put(name, typed) {
    for (const input of this.#inputs(name)) {
      if (["radio", "checkbox"].includes(input.type)) input.checked = typed.includes(input.value);
      else input.value = typed[0] ?? "";
    }
  }

  #typed({ name }) {
    return new FormData(this.form).getAll(name).map((text) => text.replace(/\r\n/g, "\n").trim()).filter(Boolean);
  }

  #sent(cell) {
    const { value, refusal } = this.#read(cell);
    return refusal ? this.#typed(cell) : typedOf(cell, value);
  }

  #read(cell) {
    try {
      return { value: read(cell, this.#typed(cell)) };
    } catch (error) {
      return { refusal: new Refusal(error.message, cell.name) };
    }
  }

  #show(refusals) {
    for (const old of this.form.querySelectorAll(".error")) old.remove();
    for (const old of this.form.querySelectorAll(".invalid")) old.classList.remove("invalid");
    for (const old of this.form.querySelectorAll("[aria-invalid]")) old.removeAttribute("aria-invalid");
    const general = refusals.filter((refusal) => !this.#showBeside(refusal));
    const notice = this.form.querySelector("[data-problem]");
    notice.querySelector("span").textContent = general[0]?.message ?? say("seeBelow");
    notice.hidden = false;
    (this.form.querySelector(".error") ?? notice).scrollIntoView({ block: "center" });
  }

  #showBeside({ field, message }) {
    const [input] = this.#inputs(field);
    if (!input) return false;
    const box = input.closest(".field");
    const error = part("error", { text: message }).firstElementChild;
    error.id = `${field}-error`;
    input.setAttribute("aria-invalid", "true");
    input.setAttribute("aria-describedby", error.id);
    box.classList.add("invalid");
    box.querySelector(".edited")?.classList.remove("edited"); // which would hide the error as outdated
    box.insertBefore(error, box.querySelector(":scope > .help"));
    box.closest("details")?.setAttribute("open", "");
    return true;
  }
}
