// Entries that the server has confirmed and that the stored pack may not hold yet.
import { get, resultOf, transact } from "./store.js";

function change(incident, edit) {
  const name = `replayed:${incident}`;
  return transact("values", "readwrite", async (table) => {
    table.put(edit((await resultOf(table.get(name))) ?? []), name);
  });
}

export async function replayed(incident) {
  return (await get(`replayed:${incident}`)) ?? [];
}

export function keepReplayed(entry) {
  return change(entry.incident, (kept) => (kept.some(({ key }) => key === entry.key) ? kept : [...kept, entry]));
}

export function forgetReplayed(incident, keys) {
  return change(incident, (kept) => kept.filter(({ key }) => !keys.includes(key)));
}
