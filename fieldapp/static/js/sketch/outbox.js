// One sketch's changes in the device's outbox. Each stays there until the server has it.
import { newKey } from "../offline/ids.js";
import { add, entries } from "../offline/outbox.js";

const RETRY_MS = 3000;
const TIMEOUT_MS = 10_000;
const SHAPE = "shape.";

/** Fetch, asking for refusals in their short form. */
export function ask(address, options) {
  return fetch(address, { headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(TIMEOUT_MS), ...options });
}

export async function reasonOf(response) {
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.querySelector(".problem p")?.textContent ?? `HTTP ${response.status}`;
}

function changesOf({ fields }) {
  const shapes = fields.filter(([name]) => name.startsWith(SHAPE));
  return Object.fromEntries(shapes.map(([name, text]) => [name.slice(SHAPE.length), JSON.parse(text)]));
}

export class Outbox {
  #kept = [];
  #unkept = []; // what the browser has not stored yet, oldest first
  #told = new Set();
  #storing = false;
  #broken = false;
  #silent = false;

  /** `onState` gets saved, sending, waiting or unkept. `onRefusal` gets a message, and whether the change is set aside. */
  constructor(address, signal, onState, onRefusal = () => {}) {
    Object.assign(this, { address, onState, onRefusal });
    const timer = setInterval(() => this.#store(), RETRY_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
    addEventListener("beforeunload", (event) => this.#unkept.length && event.preventDefault(), { signal });
    document.addEventListener("fa:outbox", ({ detail }) => {
      if (detail?.silent || detail?.saved) this.#silent = Boolean(detail.silent);
      this.#read();
    }, { signal });
    /** Resolves once `waiting` holds what earlier pages left. */
    this.ready = this.#read();
  }

  /** Oldest first. */
  get waiting() {
    const all = [...this.#kept.filter((entry) => entry.state === "waiting"), ...this.#unkept];
    return all.map((entry) => ({ key: entry.key, changes: changesOf(entry) }));
  }

  add(changes) {
    const fields = Object.entries(changes).map(([id, shape]) => [SHAPE + id, JSON.stringify(shape)]);
    const label = [...document.querySelectorAll(".sketch-head h1, .sketch-head h1 + p")].map((part) => part.textContent).join(" · ");
    this.#unkept.push({ key: newKey(), url: this.address, kind: "shapes", label, fields });
    this.#tell();
    this.#store();
  }

  async #store() {
    if (this.#storing || !this.#unkept.length) return;
    this.#storing = true;
    try {
      for (; this.#unkept.length; this.#unkept.shift()) this.#kept.push(await add(this.#unkept[0]));
      this.#broken = false;
    } catch {
      this.#broken = true;
    }
    this.#storing = false;
    this.#read();
  }

  async #read() {
    this.#kept = (await entries().catch(() => this.#kept)).filter((entry) => entry.url === this.address);
    for (const { key, state, problem } of this.#kept) {
      if (!problem || this.#told.has(key + problem)) continue;
      this.#told.add(key + problem);
      this.onRefusal(problem, state === "rejected");
    }
    this.#tell();
  }

  #tell() {
    if (this.#broken) this.onState("unkept");
    else if (!this.#kept.length && !this.#unkept.length) this.onState("saved");
    else if (this.#unkept.length) this.onState("sending");
    else this.onState(this.#silent || this.#kept.some((entry) => entry.problem || entry.behind) ? "waiting" : "sending");
  }
}
