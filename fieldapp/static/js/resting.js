// Parts that redraw on a timer wait while the page is hidden, and catch up when it is shown.
const waiting = new Map();

document.addEventListener("htmx:confirm", (event) => {
  const { elt, verb, triggeringEvent, issueRequest } = event.detail;
  if (!document.hidden || verb !== "get" || triggeringEvent || !elt.matches("[hx-trigger*=every]")) return;
  event.preventDefault();
  waiting.set(elt, issueRequest);
});

document.addEventListener("visibilitychange", () => {
  if (document.hidden) return;
  for (const [element, redraw] of waiting) if (element.isConnected) redraw();
  waiting.clear();
});
