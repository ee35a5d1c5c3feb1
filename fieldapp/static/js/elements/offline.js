import { define } from "../inputs.js";
import { start } from "../offline/shell.js";

define("offline", start);
