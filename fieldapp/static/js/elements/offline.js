import { define } from "../inputs.js";

define("offline", () => {});
