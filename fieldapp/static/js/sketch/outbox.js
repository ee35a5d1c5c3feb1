// Changes to one sketch, sent in order. Each stays on the device until the server has it.
const RETRY_MS = 3000;
const TIMEOUT_MS = 10_000;
const REFUSED = [413, 422]; // sending it again would change nothing

export function newKey() {
  return [...crypto.getRandomValues(new Uint8Array(16))].map((n) => n.toString(16).padStart(2, "0")).join("");
}

/** Fetch, asking for refusals in their short form. */
export function ask(address, options) {
  return fetch(address, { headers: { "HX-Request": "true" }, signal: AbortSignal.timeout(TIMEOUT_MS), ...options });
}

export async function reasonOf(response) {
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.querySelector(".problem p")?.textContent ?? `HTTP ${response.status}`;
}

export class Outbox {
  #unkept = new Map(); // what the browser would not store
  #busy = false;
  #failing = false;

  /** `onState` gets saved, sending, waiting or unkept. `onRefusal` gets a message, and whether the change is dropped. */
  constructor(address, signal, onState, onRefusal = () => {}) {
    Object.assign(this, { address, onState, onRefusal, prefix: `fieldapp.sketch ${address} ` });
    const timer = setInterval(() => this.send(), RETRY_MS);
    signal.addEventListener("abort", () => clearInterval(timer));
    addEventListener("beforeunload", (event) => this.#unkept.size && event.preventDefault(), { signal });
  }

  /** Oldest first. One storage item each, so that two tabs cannot overwrite each other's. */
  get waiting() {
    return [...this.#stored(), ...this.#unkept.values()].sort((a, b) => a.order - b.order);
  }

  add(changes) {
    const item = { key: newKey(), order: (this.waiting.at(-1)?.order ?? 0) + 1, changes };
    try {
      localStorage.setItem(this.prefix + item.key, JSON.stringify(item));
    } catch {
      this.#unkept.set(item.key, item);
    }
    this.send();
  }

  async send() {
    this.#tell();
    if (this.#busy) return;
    this.#busy = true;
    for (let item; (item = this.waiting[0]); ) {
      this.#failing = !(await this.#post(item).catch(() => false));
      if (this.#failing) break;
    }
    this.#busy = false;
    this.#tell();
  }

  async #post({ key, changes }) {
    const fields = Object.entries(changes).map(([id, shape]) => [`shape.${id}`, JSON.stringify(shape)]);
    const response = await ask(this.address, { method: "POST", body: new URLSearchParams([["_key", key], ...fields]) });
    const saved = response.status === 204;
    const reason = saved || (await reasonOf(response));
    const settled = saved || REFUSED.includes(response.status);
    if (settled && !this.#unkept.delete(key)) localStorage.removeItem(this.prefix + key);
    if (!saved) this.onRefusal(reason, settled);
    return settled;
  }

  #stored() {
    try {
      return Object.keys(localStorage).filter((name) => name.startsWith(this.prefix))
        .map((name) => JSON.parse(localStorage.getItem(name))).filter(Boolean);
    } catch {
      return [];
    }
  }

  #tell() {
    if (!this.waiting.length) this.onState("saved");
    else if (!this.#failing) this.onState("sending");
    else this.onState(this.#unkept.size ? "unkept" : "waiting");
  }
}
