// A table's lines. A line left blank is not saved, so none needs deleting.
import { define, onTap } from "../inputs.js";

define("rows", (element) => {
  onTap(element, "add", (button) => {
    const rows = element.querySelectorAll(":scope > .entry");
    const row = rows[0].cloneNode(true);
    const { key } = element.dataset;
    for (const part of row.querySelectorAll(".error")) part.remove();
    for (const part of row.querySelectorAll("[name], [for]")) {
      for (const name of ["name", "id", "for"].filter((each) => part.hasAttribute(each))) {
        part.setAttribute(name, part.getAttribute(name).replace(`${key}.0.`, `${key}.${rows.length}.`));
      }
      part.removeAttribute("aria-invalid");
      part.removeAttribute("aria-describedby");
      if (part.matches("[type=radio], [type=checkbox]")) part.checked = false;
      else if (part.name) part.value = "";
    }
    button.before(row);
  });
});
