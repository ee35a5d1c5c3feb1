// Leaving an incident: warn of entries that still wait, then wipe all that this browser holds.
import { entries, flush } from "../offline/outbox.js";
import { wipe } from "../offline/store.js";

async function wipeAll() {
  for (const worker of (await navigator.serviceWorker?.getRegistrations()) ?? []) await worker.unregister();
  for (const name of await caches.keys()) await caches.delete(name);
  localStorage.clear();
  sessionStorage.clear();
  await wipe();
}

customElements.define("fa-leave", class extends HTMLElement {
  warned = [];

  connectedCallback() {
    this.addEventListener("click", ({ target }) => target.closest("[data-leave]") && this.leave());
    document.addEventListener("fa:outbox", () => this.draw());
    this.draw().then(flush);
  }

  async draw() {
    this.warned = await entries().catch(() => []);
    const list = this.querySelector("ul");
    list.replaceChildren(...this.warned.map(({ label }) =>
      Object.assign(document.createElement("li"), { textContent: label || list.dataset.unnamed })));
    for (const part of this.querySelectorAll("[data-waiting], [data-leave]")) {
      part.hidden = ("waiting" in part.dataset) !== (this.warned.length > 0);
    }
  }

  async leave() {
    const known = new Set(this.warned.map(({ key }) => key));
    await this.draw();
    if (this.warned.some(({ key }) => !known.has(key))) return;
    const answer = await fetch(this.dataset.action, { method: "POST" }).catch(() => null);
    this.querySelector("[data-failed]").hidden = Boolean(answer?.ok);
    if (!answer?.ok) return;
    // The answer's Clear-Site-Data does the same, in the browsers that honour it.
    await wipeAll().finally(() => location.replace(this.dataset.then));
  }
});
