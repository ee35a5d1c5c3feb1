// Beside a thumbnail: show while some of its strokes wait.
import { define } from "../inputs.js";
import { Outbox } from "../sketch/outbox.js";

define("sketch-unsent", (element, signal) => {
  new Outbox(element.dataset.address, signal, (state) => (element.hidden = state === "saved"));
});
