// What an entry's POST says, read as forms/sheet.py reads it.
const DAY = 86_400;

/** The server will refuse this entry. */
export class Refused extends Error {}

const isBlank = (value) => value === null || value === undefined || value === "" || value.length === 0;
const same = (one, other) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

export const sent = (entry, name) => entry.fields.find(([each]) => each === name)?.[1];

/** `values` by key; `changes`, those that differ from what the form opened with; and that `base`. */
export function answersOf(entry, fields, zone, opening = {}) {
  const opened = JSON.parse(sent(entry, "_base") ?? "{}");
  const posted = new Map();
  for (const [name, typed] of entry.fields) posted.set(name, [...(posted.get(name) ?? []), typed]);
  const [values, changes, base] = [{}, {}, {}];
  for (const field of fields) {
    const { key } = field;
    const before = new Map(Object.entries(opened[key] ?? {}));
    base[key] = key in opened ? valueOf(field, before, zone) : (opening[key] ?? null);
    const touched = [...posted.keys()].some((name) => name.split(".")[0] === key);
    values[key] = touched ? valueOf(field, new Map([...before, ...posted]), zone) : base[key];
    if (field.required && values[key] === null) throw new Refused(key);
    if (!same(values[key], base[key])) changes[key] = values[key];
  }
  return { values, changes, base };
}

/** Whether someone else has since set a field that these answers change. */
export function clashes({ changes, base }, current, keys) {
  return keys.some((key) => key in changes && !same(current[key], base[key]) && !same(current[key], changes[key]));
}

function valueOf(field, inputs, zone) {
  if (!field.columns) return read(field, inputs.get(field.key) ?? [], zone);
  const cellsOf = (row) => field.columns
    .map((column) => [column.key, read(column, inputs.get(`${field.key}.${row}.${column.key}`) ?? [], zone)])
    .filter(([, value]) => value !== null);
  const rows = field.rows.map((row) => [row, cellsOf(row)]).filter(([, cells]) => cells.length);
  return rows.length ? Object.fromEntries(rows.map(([row, cells]) => [row, Object.fromEntries(cells)])) : null;
}

function read(field, all, zone) {
  const typed = field.ticks ? all.filter(Boolean) : all;
  const text = typed[0]?.trim();
  if (isBlank(text)) return null;
  const digits = text.replace(/\s/g, "");
  switch (field.type) {
    case "count":
      if (!/^\d{1,12}$/.test(digits) || Number(digits) > field.max) throw new Refused(field.key);
      return Number(digits);
    case "number": return Number(digits.replace(",", ".")) || 0;
    case "choice": return typed.at(-1);
    case "choices": return field.choices.map(([value]) => value).filter((value) => typed.includes(value));
    case "check": case "yesno": return typed.at(-1) === "yes";
    case "when": return instant(text, typed[1], zone);
    case "position": return degrees(text) ?? text;
    case "text": return text.replace(/\s+/g, " ");
    default: return text;
  }
}

/** Decimal degrees only: the server reads the other notations when the entry reaches it. */
function degrees(text) {
  const angles = text.match(/^(-?\d{1,2}[.,]\d+)[\s,;]+(-?\d{1,3}[.,]\d+)$/)?.slice(1);
  return angles?.map((angle) => Number(angle.replace(",", ".")));
}

/** A wall time in a zone, in seconds. `fold` is "1" for the second of a repeated hour. */
function instant(text, fold, timeZone) {
  const asUtc = (wall) => Date.parse(`${wall.replace(" ", "T")}Z`) / 1000;
  const wallAt = (at) => asUtc(new Date(at * 1000).toLocaleString("sv", { timeZone }));
  const wall = asUtc(text);
  if (Number.isNaN(wall)) throw new Refused("at");
  const fitting = [wall - DAY, wall + DAY].map((near) => wall - (wallAt(near) - near)).filter((at) => wallAt(at) === wall);
  if (!fitting.length) throw new Refused("at");
  return fold === "1" ? fitting.at(-1) : fitting[0];
}
