// What can be checked of a typed value with no server. The limits come from the form's definition.
import { now, wallTime } from "../clock.js";
import { isBlank, Refusal, say } from "./shell-parts.js";

const LEEWAY_MS = 2 * 60_000;
const DEGREES = /^(-?\d{1,2}[.,]\d+)(?:\s*[,;]\s*|\s+)(-?\d{1,3}[.,]\d+)$/;

function refuse(name, values) {
  throw new Refusal(say(name, values));
}

function text(typed, { limit }) {
  const { length } = [...typed];
  return length > limit ? refuse("tooLong", { length, limit }) : typed;
}

function count(typed, { limit }) {
  const digits = typed.replace(/\s/g, "");
  return /^[0-9]{1,12}$/.test(digits) && Number(digits) <= limit ? Number(digits) : refuse("notCount", { limit });
}

function number(typed, { limit }) {
  const digits = typed.replace(/\s/g, "");
  if (/^[1-9][0-9]{0,2}[.,][0-9]{3}$/.test(digits)) refuse("ambiguous", { text: digits });
  if (!/^[0-9]{1,12}([.,][0-9]{1,6})?$/.test(digits)) refuse("notNumber");
  const value = Number(digits.replace(",", "."));
  return value > limit ? refuse("overLimit", { limit }) : value;
}

/** Decimal degrees only: a position that the server could not read would hold up the whole worksite. */
function position(typed) {
  const [lat, lon] = typed.match(DEGREES)?.slice(1).map((angle) => Number(angle.replace(",", "."))) ?? [];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? [lat, lon] : refuse("notDegrees");
}

function when(typed) {
  return typed > wallTime(now() + LEEWAY_MS) ? refuse("future", { now: wallTime(now()).replace("T", " ") }) : typed;
}

const yes = (typed) => typed === "yes";
const READERS = {
  text: (typed, spec) => text(typed.replace(/\s+/g, " "), spec),
  longtext: text, count, number, position, when, yesno: yes, check: yes,
};

/** The value of an input's strings, or null when blank. Throws a Refusal. */
export function read(spec, typed) {
  if (!typed.length) return spec.required ? refuse("needed") : null;
  if (spec.type === "choices") return typed;
  return READERS[spec.type]?.(typed[0], spec) ?? typed[0];
}

/** A value as an input holds it, as in forms/types.py. */
export function typedOf({ type }, value) {
  if (typeof value === "boolean") return [value ? "yes" : "no"];
  if (isBlank(value)) return [];
  if (type === "choices") return value;
  if (type === "position") return [value.map((angle) => angle.toFixed(6).replace(/^-(0\.0+)$/, "$1")).join(", ")];
  if (type === "number") return [String(Number(value.toFixed(6))).replace(/\.\d{3}$/, "$&0")];
  return [String(value)];
}
