// Beside a thumbnail: send the strokes that the editor left behind, and show while some remain.
import { define } from "../inputs.js";
import { Outbox } from "../sketch/outbox.js";

define("sketch-unsent", (element, signal) => {
  new Outbox(element.dataset.address, signal, (state) => (element.hidden = state === "saved")).send();
});
