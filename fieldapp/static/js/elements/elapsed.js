// The time since an instant.
import { length, ticking, write } from "../ticking.js";

ticking("elapsed", (element, now) => write(element, length(now - element.dataset.since)));
