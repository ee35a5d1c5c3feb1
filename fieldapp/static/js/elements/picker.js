// Searching a long list. The select keeps the answer, so drafts and new rows need nothing more.
import { define, onTap, type } from "../inputs.js";

const SHORT = 24; // letters that a select shows whole on a phone

const fold = (text) =>
  text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().replaceAll("œ", "oe").replaceAll("’", "'");

/** A number is a code, with all that lies under it: 1.1 finds 1.1.1 but not 1.10.1. */
function answers(option, word) {
  const isCode = /^\d[\d.,]*$/.test(word) && /^\d[\d.]*$/.test(option.value) && option.text.startsWith(option.value);
  if (isCode) return `${option.value}.`.startsWith(word.replaceAll(",", ".").replace(/\.?$/, "."));
  return fold(option.text).includes(word);
}

function row({ value, text }) {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "row", textContent: text });
  button.dataset.pick = value;
  return button;
}

function open(element, select) {
  const dialog = document.importNode(element.querySelector("template").content.firstElementChild, true);
  const [search, list, nothing] = ["input", ".list", "[role=status]"].map((each) => dialog.querySelector(each));
  const show = () => {
    const words = fold(search.value).split(/\s+/).filter(Boolean);
    const found = [...select.options].filter((each) => each.value && words.every((word) => answers(each, word)));
    list.replaceChildren(...found.map(row));
    nothing.hidden = found.length > 0;
  };
  search.addEventListener("input", show);
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || list.children.length !== 1) return;
    event.preventDefault(); // or it would press the button that gets the focus back
    list.firstChild.click();
  });
  onTap(dialog, "shut", () => dialog.close());
  onTap(dialog, "pick", ({ dataset }) => {
    type(select, dataset.pick);
    select.dispatchEvent(new Event("change", { bubbles: true }));
    dialog.close();
  });
  dialog.addEventListener("close", () => dialog.remove());
  show();
  document.body.append(dialog); // outside the form, which Enter would otherwise send
  dialog.showModal();
  return dialog;
}

define("picker", (element, leaving) => {
  const select = element.querySelector("select");
  const spellOut = () => {
    const text = select.selectedOptions[0]?.text ?? "";
    element.querySelector("small").textContent = text.length > SHORT ? text : "";
  };
  select.addEventListener("input", spellOut);
  spellOut();
  let dialog;
  onTap(element, "search", () => (dialog = open(element, select)));
  leaving.addEventListener("abort", () => dialog?.remove());
});
