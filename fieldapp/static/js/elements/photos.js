// Send photos as soon as they are chosen, and hold them until the server has answered.
import { define } from "../inputs.js";

function newKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function fits(files, { file, total, count }) {
  const sizes = files.map((each) => each.size);
  return sizes.length <= count && Math.max(...sizes) <= file && sizes.reduce((a, b) => a + b) <= total;
}

define("photos", (element) => {
  const form = element.querySelector("form");
  const held = form.elements.photo;
  const pickers = form.querySelectorAll("[data-pick]");

  function show(...states) {
    for (const each of form.querySelectorAll("[data-state]")) each.hidden = !states.includes(each.dataset.state);
    for (const picker of pickers) picker.disabled = states.includes("sending");
  }

  form.addEventListener("change", ({ target }) => {
    if (!target.matches("[data-pick]") || !target.files.length) return;
    const files = [...held.files, ...target.files];
    target.value = "";
    if (!fits(files, element.dataset)) return show("too-much", held.files.length && "unsent");
    const bundle = new DataTransfer();
    for (const file of files) bundle.items.add(file);
    held.files = bundle.files;
    form.elements._key.value = newKey();
    form.requestSubmit();
  });
  form.addEventListener("htmx:beforeRequest", () => show("sending"));
  form.addEventListener("htmx:afterRequest", ({ detail: { xhr } }) => {
    // A camera's photo may exist nowhere else.
    if (xhr.status === 0 || xhr.status >= 500) return show("unsent");
    held.value = "";
    show();
  });
});
