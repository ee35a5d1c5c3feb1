// A button that fills the screen with the page, where the browser can.
import { define } from "../inputs.js";

define("fullscreen", (element) => {
  element.hidden = !document.fullscreenEnabled;
  element.addEventListener("click", () => document.documentElement.requestFullscreen());
});
