// Copy or share the text of the element's textarea, which is shown if the browser can do neither.
import { define, onTap } from "../inputs.js";

define("share", (element) => {
  const area = element.querySelector("textarea");
  const status = element.querySelector("[role=status]");

  function byHand() {
    status.textContent = status.dataset.failed;
    area.hidden = false;
    area.focus();
    area.select();
  }

  element.querySelector("[data-share]").hidden = !navigator.share;
  onTap(element, "share", () => {
    navigator.share({ text: area.value }).catch((error) => error.name === "AbortError" || byHand());
  });
  onTap(element, "copy", async () => {
    try {
      await navigator.clipboard.writeText(area.value);
      status.textContent = status.dataset.copied;
    } catch {
      byHand();
    }
  });
});
