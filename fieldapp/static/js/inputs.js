// What the form's elements share.

/** Put a value in an input as if it had been typed. */
export function type(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Call `handle(button)` for taps on the buttons of `element` that have the attribute data-NAME. */
export function onTap(element, name, handle) {
  element.addEventListener("click", ({ target }) => {
    const button = target.closest(`[data-${name}]`);
    if (button && element.contains(button)) handle(button);
  });
}

/** Define fa-NAME. `start(element)` runs once, when it first enters a page. */
export function define(name, start) {
  customElements.define(`fa-${name}`, class extends HTMLElement {
    #leaving;
    connectedCallback() {
      if (this.#leaving) return;
      this.#leaving = new AbortController();
      start(this, this.#leaving.signal);
    }
    disconnectedCallback() {
      this.#leaving.abort();
    }
  });
}
