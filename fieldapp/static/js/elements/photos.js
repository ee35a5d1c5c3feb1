// Photos go to the outbox as soon as they are chosen, one entry each: a camera's may exist nowhere else.
import { define } from "../inputs.js";
import { derivedId, newKey, recordsOf } from "../offline/ids.js";
import { toast } from "../offline/list.js";
import { add, entries, flush } from "../offline/outbox.js";

function fits(files, { file, total, count }) {
  const sizes = files.map((each) => each.size);
  return sizes.length <= count && Math.max(...sizes) <= file && sizes.reduce((a, b) => a + b) <= total;
}

async function keep(url, file) {
  const key = newKey();
  // A copy, since the file may be gone from the gallery by the time it is sent.
  const copy = new File([await file.arrayBuffer()], file.name, { type: file.type });
  const label = document.title.split(" · ").slice(0, -1).join(" · ");
  const makes = [await derivedId(key, 1)];
  return add({ key, url, label, makes, kind: "photo", worksite: recordsOf(url)[0], fields: [["photo", copy]] });
}

define("photos", (element, signal) => {
  const form = element.querySelector("form");
  const pickers = form.querySelectorAll("[data-pick]");
  const unkept = [];
  const pagesAfter = new Map();

  function show(...states) {
    for (const each of form.querySelectorAll("[data-state]")) each.hidden = !states.includes(each.dataset.state);
    for (const picker of pickers) picker.disabled = states.includes("sending");
  }

  async function save() {
    const url = form.getAttribute("action");
    const keys = [];
    show("sending");
    try {
      for (; unkept.length; unkept.shift()) keys.push((await keep(url, unkept[0])).key);
    } catch {
      return show("unsent");
    }
    await flush();
    const left = (await entries()).filter((entry) => keys.includes(entry.key));
    const problems = left.map((entry) => entry.problem).filter(Boolean);
    show();
    if (problems.length) toast(problems.join(" "), "problem");
    else if (left.length) toast("queued");
    else if (element.isConnected) location.assign((keys.length === 1 && pagesAfter.get(keys[0])) || url);
  }

  document.addEventListener("fa:outbox", ({ detail }) => detail?.saved && pagesAfter.set(detail.saved, detail.next), { signal });
  form.addEventListener("change", ({ target }) => {
    if (!target.matches("[data-pick]") || !target.files.length) return;
    const files = [...target.files];
    target.value = "";
    if (!fits(files, element.dataset)) return show("too-much", unkept.length && "unsent");
    unkept.push(...files);
    save();
  });
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    event.stopPropagation();
    save();
  }, true);
});
