// How much of its form's file has been sent. Once all has, the bar runs free while it is checked.
import { define } from "../inputs.js";

define("upload-progress", (element) => {
  const [form, bar] = [element.closest("form"), element.querySelector("progress")];
  // A browser shows no answer to a file that it is still sending.
  form.addEventListener("change", ({ target }) => {
    target.setCustomValidity(target.files[0]?.size > Number(element.dataset.limit) ? element.dataset.tooLarge : "");
    target.reportValidity();
  });
  form.addEventListener("htmx:beforeSend", () => (element.hidden = false));
  form.addEventListener("htmx:afterRequest", () => (element.hidden = true));
  form.addEventListener("htmx:xhr:progress", ({ detail: { loaded, total } }) => {
    if (loaded < total) bar.value = loaded / total;
    else bar.removeAttribute("value");
  });
});
