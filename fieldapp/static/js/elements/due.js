// The time left before a deadline, or since it fell.
import { length, state, ticking, write } from "../ticking.js";

ticking("due", (element, now) => {
  const { due, warning, before, after } = element.dataset;
  const reached = state(Number(due), Number(warning), now);
  if (element.dataset.state !== reached) element.dataset.state = reached;
  write(element, (reached === "late" ? after : before).replace("{}", length(Math.abs(due - now) + 59)));
});
