// When an ordinary page's save of field work gets no answer, the same POST goes to the outbox.
import { now } from "../clock.js";
import { forgetDraft } from "../drafts.js";
import { correctedBy } from "./correcting.js";
import { derivedId, incidentOf } from "./ids.js";
import { toast } from "./list.js";
import { add, discard } from "./outbox.js";

const TIMEOUT_MS = 8000;
const SECOND_CHANCE_MS = 1000;
const TOLD = "fieldapp.queued";
// Address, kind, and whether it makes a record.
const FIELD_WORK = [
  [/\/worksites\/(\w+\/sites\/)?new$/, "worksite", true],
  [/\/worksites\/\w+\/classify$/, "classification"],
  [/\/worksites\/\w+\/locations\/new$/, "location", true],
  [/\/locations\/\w+$/, "mark"],
  [/\/worksites\/\w+\/victims\/new$/, "victim", true],
  [/\/i\/\w+\/victims\/\w+$/, "victim"],
  [/\/log\/new$/, "note"],
  [/\/sketches\/new$/, "sketch", true],
];
const sent = new WeakMap();

function workOf({ verb, path }) {
  return verb === "post" && FIELD_WORK.find(([pattern]) => pattern.test(new URL(path, location).pathname));
}

function worksiteOf(url, data) {
  const back = document.querySelector(".heading > a")?.pathname;
  const named = `${url.pathname} ${location.pathname} ${back}`.match(/\/worksites\/([0-9a-f]{32})/)?.[1];
  return data.get("worksite_id") ?? url.searchParams.get("worksite") ?? named ?? null;
}

function labelOf(form) {
  const own = form.matches(".sheet") ? [] : [form.querySelector("button")];
  const parts = [...own, document.querySelector("h1"), document.querySelector(".heading h1 + p")];
  return parts.map((part) => part?.textContent.trim()).filter(Boolean).join(" · ");
}

/** The answers in the form's own words, for the list. */
function summaryOf(form) {
  const lines = [...form.querySelectorAll(".field")].map((field) => {
    const chosen = [...field.querySelectorAll("input:checked")].map((input) => input.labels[0]?.textContent);
    const typed = [...field.querySelectorAll("textarea, select, input[name]:not([type=radio], [type=checkbox], [type=hidden])")]
      .map((input) => input.value && (input.selectedOptions?.[0].text ?? input.value));
    const answers = [...chosen, ...typed].map((text) => text?.trim()).filter(Boolean);
    return answers.length && `${field.querySelector("legend, label").textContent.trim()} – ${answers.join(", ")}`;
  });
  return lines.filter(Boolean).join("\n");
}

async function entryOf(request) {
  const [, kind, creates] = workOf(request);
  const { formData: data, elt: form } = request;
  const url = new URL(request.path, location);
  const key = data.get("_key");
  const makes = creates ? [await derivedId(key, 1)] : [];
  const { at, author } = correctedBy(request) ?? { at: sent.get(form) };
  return {
    key, kind, makes, at, author, url: url.pathname + url.search, fields: [...data], label: labelOf(form),
    summary: summaryOf(form), worksite: kind === "worksite" ? makes[0] : worksiteOf(url, data),
  };
}

function pageAfter({ kind, url, fields, makes, worksite }) {
  const home = `/i/${incidentOf(url)}`;
  const classify = fields.some(([name, value]) => name === "_then" && value === "classify");
  if (kind === "sketch") return `${home}/sketches/${makes[0]}`;
  return worksite ? `${home}/worksites/${worksite}${classify ? "/classify" : ""}` : `${home}/worksites`;
}

/** Resolves to the server's next page once the entry is saved. */
function confirmation(key) {
  return new Promise((resolve) => {
    document.addEventListener("fa:outbox", ({ detail }) => detail?.saved === key && resolve(detail.next));
  });
}

async function hasShell({ url }) {
  const shell = `/i/${incidentOf(url)}/offline`;
  return navigator.serviceWorker?.controller && caches.match(shell, { ignoreVary: true, ignoreSearch: true });
}

async function queue(request) {
  const form = request.elt;
  if (form.inert) return;
  form.inert = true;
  const entry = await entryOf(request);
  const confirmed = confirmation(entry.key);
  try {
    await add(entry);
  } catch {
    form.inert = false;
    return toast("unkept", "problem");
  }
  const corrected = correctedBy(request);
  if (corrected && corrected.key !== entry.key) await discard(corrected.key);
  forgetDraft(form);
  toast("queued");
  // Without the stored shell no other page can open, so this one waits for the server.
  const offline = new Promise((resolve) => hasShell(entry).then((has) => has && setTimeout(resolve, SECOND_CHANCE_MS)));
  const next = await Promise.race([confirmed, offline]);
  if (!form.isConnected) return;
  if (!next) sessionStorage.setItem(TOLD, "yes");
  location.replace(next ?? pageAfter(entry));
}

document.addEventListener("htmx:configRequest", (event) => {
  if (!workOf(event.detail)) return;
  if (event.detail.elt.inert) return event.preventDefault();
  event.detail.timeout = TIMEOUT_MS;
  sent.set(event.detail.elt, Math.floor(now() / 1000));
});
// On the request itself, since a redraw may take its form out of the page meanwhile.
document.addEventListener("htmx:beforeSend", ({ detail: { xhr, requestConfig } }) => {
  if (!workOf(requestConfig)) return;
  for (const event of ["error", "timeout"]) xhr.addEventListener(event, () => queue(requestConfig));
});

if (sessionStorage.getItem(TOLD)) {
  sessionStorage.removeItem(TOLD);
  toast("queued");
}
