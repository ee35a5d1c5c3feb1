// A worksite's address: found by its words, or offered from its position.
import { suggest } from "../addresses.js";
import { define, onTap, type } from "../inputs.js";

function listAfter(element) {
  const list = Object.assign(document.createElement("div"), { className: "addresses", ariaLive: "polite" });
  element.after(list);
  return list;
}

define("address", (element) => {
  const form = element.closest("form");
  const { address, position } = form.elements;
  const found = listAfter(address);
  const near = listAfter(form.querySelector("fa-position > .reading"));
  const hideIfTaken = () => (near.hidden = near.querySelector("[data-label]")?.dataset.label === address.value);
  const search = suggest(found, element.dataset.search, address);
  const nearest = suggest(near, element.dataset.nearest, position, hideIfTaken);
  let given; // the position that an earlier choice filled in, which a new choice corrects

  address.addEventListener("input", ({ isTrusted }) => {
    hideIfTaken();
    if (isTrusted) search.ask();
    else search.close();
  });
  address.addEventListener("keydown", ({ key }) => key === "Escape" && search.close());
  position.addEventListener("input", nearest.ask);
  nearest.ask();

  onTap(near, "label", ({ dataset }) => type(address, dataset.label));
  onTap(found, "label", ({ dataset }) => {
    type(address, dataset.label);
    if (position.value.trim() && position.value !== given) return;
    given = "exact" in dataset ? dataset.at : "";
    type(position, given);
  });
});
