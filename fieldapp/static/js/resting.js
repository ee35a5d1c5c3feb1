// Parts that redraw on a timer wait while the page is hidden, and catch up when it is shown.
// They are left alone when the answer is what they already show.
const TIMED = "[hx-trigger*=every]";
const waiting = new Map();

document.addEventListener("htmx:confirm", (event) => {
  const { elt, verb, triggeringEvent, issueRequest } = event.detail;
  if (!document.hidden || verb !== "get" || triggeringEvent || !elt.matches(TIMED)) return;
  event.preventDefault();
  waiting.set(elt, issueRequest);
});

/** Without what differs at every drawing: the keys of forms, and the classes that htmx adds. */
function gist(element) {
  const copy = new DOMParser().parseFromString(element.outerHTML, "text/html").body.firstElementChild;
  for (const key of copy.querySelectorAll("[name=_key]")) key.remove();
  copy.classList.remove("htmx-request");
  if (!copy.className) copy.removeAttribute("class");
  return copy.outerHTML;
}

document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  const { target, requestConfig: { elt, verb }, xhr, serverResponse } = detail;
  if (verb !== "get" || xhr.status !== 200 || target !== elt || !elt.matches(TIMED)) return;
  const answer = new DOMParser().parseFromString(serverResponse, "text/html");
  const fresh = answer.querySelector(elt.getAttribute("hx-select") ?? "body > *");
  if (fresh && gist(fresh) === gist(elt)) detail.shouldSwap = false;
});

document.addEventListener("visibilitychange", () => {
  if (document.hidden) return;
  for (const [element, redraw] of waiting) if (element.isConnected) redraw();
  waiting.clear();
});
