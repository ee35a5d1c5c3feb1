// Sending one entry to the route that it was made for. The server's side is web/replay.py.
const TIMEOUT_MS = 10_000;
const SLOWEST_BYTES_PER_MS = 20;

/** What tells the server when an entry happened, and who made it. */
export function originOf({ at, author }) {
  return { "X-Happened-At": String(at), ...(author === undefined ? {} : { "X-Author": encodeURIComponent(author) }) };
}

/** `purpose` is "1" to save, or "reopen" to get the form back as typed. */
export function post(entry, purpose) {
  const files = entry.fields.map(([, value]) => value).filter((value) => value instanceof Blob);
  // Multipart rewrites line ends, and the repeat of a text would then not match its receipt.
  const body = files.length ? new FormData() : new URLSearchParams();
  for (const [name, value] of entry.fields) body.append(name, value);
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  const signal = AbortSignal.timeout(TIMEOUT_MS + Math.ceil(bytes / SLOWEST_BYTES_PER_MS));
  return fetch(entry.url, { method: "POST", body, signal, headers: { "X-Outbox": purpose, ...originOf(entry) } });
}

/** {state, problem, next, stops}, or null without an answer. A hotspot's own page is no answer. */
export async function send(entry) {
  try {
    const answer = await (await post(entry, "1")).json();
    return ["saved", "waiting", "rejected"].includes(answer.state) ? answer : null;
  } catch {
    return null;
  }
}
