// The radio line. Its input is never redrawn, so the next call can be typed while one is saved.
import { define, onTap, type } from "../inputs.js";

const CODE = /\b10-\d|\bcode\b/i;

/** A tapped unit joins those at the head of the line, or leaves them. */
function withUnit(text, unit) {
  const cut = text.search(CODE);
  const [head, tail] = cut < 0 ? [text, ""] : [text.slice(0, cut), text.slice(cut)];
  const named = head.split(/[,&]/).map((each) => each.trim()).filter(Boolean);
  const units = named.includes(unit) ? named.filter((each) => each !== unit) : [...named, unit];
  return `${units.join(", ")} ${tail}`.trimStart();
}

define("radio-entry", (element) => {
  const form = element.querySelector("form");
  const { line } = form.elements;
  let sent = "";
  let submitted = false;

  onTap(element, "unit", ({ dataset }) => type(line, withUnit(line.value, dataset.unit)));
  onTap(element, "code", ({ dataset }) => type(line, `${line.value.trim()} ${dataset.code} `.trimStart()));
  onTap(element, "clear", () => type(line, ""));
  onTap(element, "answer", ({ dataset }) => {
    form.elements[dataset.key].value = dataset.answer;
    type(line, line.value); // an answer may bring further questions
  });

  line.addEventListener("input", () => (submitted = false));
  form.addEventListener("htmx:configRequest", (event) => {
    if (event.target !== form) return;
    [sent, submitted] = [line.value, true];
    if (!sent.trim()) event.preventDefault();
  });
  // A reading that comes late must not replace the answer to Enter, nor a detail being typed.
  form.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.requestConfig.elt !== line) return;
    if (submitted || document.activeElement.matches("#radio-reading input")) detail.shouldSwap = false;
  });
  form.addEventListener("logged", () => {
    if (line.value.startsWith(sent)) type(line, line.value.slice(sent.length));
    // A finger on the chips must not bring the keyboard up.
    if (document.activeElement.matches("#radio-reading input")) line.focus();
    document.body.dispatchEvent(new Event("changed"));
  });
  form.addEventListener("asked", () => {
    if (document.activeElement === line) form.querySelector(".lacking input")?.focus();
  });
});
