// Every page loads this. Elements named fa-NAME load their own module, elements/NAME.js.
import "./clock.js";
import { keepDrafts } from "./drafts.js";
import "./live.js";
import "./offline/register.js";
import "./offline/strip.js";
import "./offline/unanswered.js";
import "./resting.js";
import "./taps.js";

function prepare(root) {
  for (const element of root.querySelectorAll(":not(:defined)")) {
    if (element.localName.startsWith("fa-")) import(`./elements/${element.localName.slice(3)}.js`);
  }
  // After htmx's own scroll to the top of the new page.
  const error = root.querySelector(".sheet .error");
  if (error) queueMicrotask(() => error.scrollIntoView({ block: "center" }));
  const toast = root.querySelector("[data-fades]");
  if (toast) setTimeout(() => toast.remove(), 10_000);
}

// The confirmation of an action is shown once, not on every reload.
const address = new URL(location);
if (address.searchParams.has("done")) {
  address.searchParams.delete("done");
  history.replaceState(history.state, "", address);
}

prepare(document);
document.addEventListener("htmx:load", ({ target }) => prepare(target));
document.addEventListener("fa:added", ({ target }) => prepare(target));
// Only once htmx is listening: a restored answer may have to redraw part of its form.
for (const event of ["htmx:load", "fa:added"]) document.addEventListener(event, () => keepDrafts(document));
