// How taps behave everywhere.
const DOUBLE_TAP_MS = 500;
const DOUBLE_TAP_PX = 30;
let lastSave = { time: -Infinity };

// A save is answered faster than a second tap lands, so that tap would hit the next page.
document.addEventListener("click", (event) => {
  if (!event.detail) return;
  const distance = Math.hypot(event.clientX - lastSave.x, event.clientY - lastSave.y);
  if (event.timeStamp - lastSave.time < DOUBLE_TAP_MS && distance < DOUBLE_TAP_PX) {
    event.preventDefault();
    event.stopImmediatePropagation();
  } else if (event.target.closest("button")?.type === "submit") {
    lastSave = { time: event.timeStamp, x: event.clientX, y: event.clientY };
  }
}, true);

// Tapping the chosen chip again clears it: blank means unknown, so it must be reachable.
let wasChosen = null;
document.addEventListener("pointerdown", ({ target }) => {
  wasChosen = target.matches?.("[type=radio]:checked:not([data-needed])") ? target : null;
});
document.addEventListener("click", ({ target }) => {
  if (target === wasChosen) {
    target.checked = false;
    target.dispatchEvent(new Event("input", { bubbles: true }));
  }
  wasChosen = null;
  target.closest("[data-dismiss]")?.closest(".toast").remove();
  for (const panel of document.querySelectorAll(".menu[open], .filters details[open], .drawer[open]")) {
    if (!panel.contains(target)) panel.open = false;
  }
});
