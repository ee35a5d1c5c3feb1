// A date and time, with buttons for "now" and "so many minutes ago".
import { now, wallTime } from "../clock.js";
import { define, onTap, type } from "../inputs.js";

define("time", (element) => {
  const input = element.querySelector("input");
  onTap(element, "ago", (button) => type(input, wallTime(now() - button.dataset.ago * 60_000)));
  onTap(element, "clear", () => {
    type(input, "");
    element.querySelector("details").open = false;
  });
});
