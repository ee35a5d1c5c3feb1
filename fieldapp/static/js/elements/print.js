// A button that prints the page.
import { define } from "../inputs.js";

define("print", (element) => element.addEventListener("click", () => window.print()));
