// The warning on every page: hidden until a deadline is near, then it counts them.
import { state, ticking, write } from "../ticking.js";

ticking("due-strip", (element, now) => {
  const { dues, warning } = element.dataset;
  const states = dues.split(" ").map((due) => state(Number(due), Number(warning), now));
  let pressing = 0;
  for (const counter of element.querySelectorAll("[data-count]")) {
    const count = states.filter((each) => each === counter.dataset.count).length;
    write(counter.firstElementChild, String(count));
    counter.hidden = !count;
    pressing += count;
  }
  element.hidden = !pressing;
  element.querySelector(".all").hidden = pressing < 2;
});
