// Ids that the browser knows before the server answers.
const OID_NAMESPACE = "6ba7b8129dad11d180b400c04fd430c8";

const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

export function newKey() {
  return hex(crypto.getRandomValues(new Uint8Array(16)));
}

/** The same UUID (version 5) as `derived_id` in journal/entry.py. Records count from 1. */
export async function derivedId(...parts) {
  const namespace = OID_NAMESPACE.match(/../g).map((pair) => parseInt(pair, 16));
  const name = new TextEncoder().encode(parts.join("/"));
  const bytes = new Uint8Array(await crypto.subtle.digest("SHA-1", Uint8Array.from([...namespace, ...name])), 0, 16);
  bytes[6] = (bytes[6] & 0x0f) | 0x50;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return hex(bytes);
}

/** The id of the incident that an address names, if it names one. */
export function incidentOf(address) {
  return address?.match(/\/i\/([0-9a-f]+)(?:\/|$)/)?.[1];
}

/** The ids of the records that an address names. */
export function recordsOf(address) {
  return address.replace(/\/i\/[0-9a-f]+/g, "").match(/\b[0-9a-f]{32}\b/g) ?? [];
}
