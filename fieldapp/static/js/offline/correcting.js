// A rejected entry, back in its own form. It stays in the outbox until its correction is safe.
import { discard } from "./outbox.js";
import { originOf, post } from "./replay.js";

let open;

/** Show the entry as typed. Resolves to the reason if that cannot be done, or to null with no answer. */
export async function reopen(entry) {
  let response, text;
  try {
    response = await post(entry, "reopen");
    text = await response.text();
  } catch {
    return null;
  }
  const page = new DOMParser().parseFromString(text, "text/html");
  const notice = page.querySelector("form.sheet[data-refused] > .notice.danger");
  if (!notice) return page.querySelector(".empty p")?.textContent ?? entry.problem;
  notice.lastChild.textContent = entry.problem;
  open = entry;
  history.replaceState(null, "", entry.url);
  document.title = page.title;
  htmx.swap(document.body, page.body.innerHTML, { swapStyle: "innerHTML" });
  scrollTo(0, 0);
  return "";
}

/** The entry that a request of htmx corrects, if it does. */
export function correctedBy({ verb, path, elt }) {
  const pathOf = (address) => new URL(address, location).pathname;
  return open && verb === "post" && elt.matches("form[data-refused]") && pathOf(path) === pathOf(open.url) ? open : undefined;
}

document.addEventListener("htmx:configRequest", ({ detail }) => {
  const entry = correctedBy(detail);
  if (!entry) return;
  Object.assign(detail.headers, originOf(entry));
  // Such as `_number`: the code may already be on the wall.
  for (const [name, value] of entry.fields) {
    if (name === "_number" && !detail.formData.has(name)) detail.formData.append(name, value);
  }
});

document.addEventListener("htmx:beforeOnLoad", ({ detail: { xhr, requestConfig } }) => {
  const entry = correctedBy(requestConfig);
  if (!entry || !new URL(xhr.responseURL).searchParams.has("done")) return;
  open = undefined;
  discard(entry.key);
});
