// An alert covers the page until someone acknowledges it on this screen; then it is a band.
import { define, onTap } from "../inputs.js";

const PLACE = "fieldapp.acknowledged";
const KEPT = 200;
const acknowledged = new Set(stored());
const felt = new Set();

function stored() {
  try {
    return JSON.parse(localStorage.getItem(PLACE)) ?? [];
  } catch {
    return [];
  }
}

function remember(call) {
  acknowledged.add(call);
  try {
    localStorage.setItem(PLACE, JSON.stringify([...acknowledged].slice(-KEPT)));
  } catch {
    // Without storage, the next page asks again.
  }
}

define("radio-alert", (element) => {
  const { call } = element.dataset;
  element.classList.toggle("covers", !acknowledged.has(call));
  if (!acknowledged.has(call) && !felt.has(call) && navigator.userActivation?.hasBeenActive) {
    felt.add(call);
    navigator.vibrate?.([400, 150, 400, 150, 400]);
  }
  onTap(element, "acknowledge", () => {
    remember(call);
    element.classList.remove("covers");
  });
});
