// Starting a sketch out of range.
import { derivedId, newKey } from "./ids.js";
import { add, flush } from "./outbox.js";

const SEND_MS = 800;

/** Queue a new sketch of `worksite` (an id, or {id, code}), and resolve to the address that opens it. */
export async function startSketch(incident, worksite, label = worksite.code ?? "") {
  const [key, worksiteId] = [newKey(), worksite.id ?? worksite];
  const id = await derivedId(key, 1);
  // Left to choose, the server would slide a footprint under what was drawn on the grid.
  const fields = [["_key", key], ["worksite_id", worksiteId], ["background", "grid"]];
  const base = `/i/${incident}/sketches`;
  await add({ key, url: `${base}/new`, fields, kind: "sketch", label, worksite: worksiteId, makes: [id] });
  // If the server is back, it must know the sketch before it is asked for its page.
  await Promise.race([flush(), new Promise((resolve) => setTimeout(resolve, SEND_MS))]);
  return `${base}/${id}`;
}
