// The service worker is these files end to end, after BUILD = {version, files}: see web/views/worker.py.
const PATIENCE_MS = 2000;
const BACKGROUND_MS = 30_000;
let answering = true;

const incidentOf = (path) => path.match(/^\/i\/[^/]+\//)?.[0];
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
/** Not an error, nor a sign-in page at the end of a redirection. */
const sound = (response) => response.ok && !response.redirected;

/** Fetch. A 401 says that this device is no longer let in. */
async function ask(request, options) {
  const response = await fetch(request, options);
  answering = true;
  if (response.status === 401) await wipe();
  return response;
}

const askQuietly = (address, headers) => ask(address, { headers, signal: AbortSignal.timeout(BACKGROUND_MS) });

/** The server's answer, or nothing. A slow one is awaited for as long as the server shows signs of life. */
async function reach(request) {
  const giveUp = new AbortController();
  // Options would make a navigation lose its mode, and with it what the server knows of its origin.
  const answer = ask(request, request.mode === "navigate" ? undefined : { signal: giveUp.signal }).catch(() => null);
  const probe = () => fetch("/healthz", { signal: AbortSignal.timeout(answering ? PATIENCE_MS : PATIENCE_MS / 2) });
  for (;;) {
    let outcome = await Promise.race([answer, pause(answering ? PATIENCE_MS : 100)]);
    if (outcome === undefined) outcome = await Promise.race([answer, probe().then(() => undefined, () => null)]);
    if (outcome) return outcome;
    if (outcome === null) break;
  }
  giveUp.abort();
  answering = false;
  return null;
}

/** Everything that came from the server. The outbox stays: its entries exist nowhere else. */
async function wipe() {
  await Promise.all([dropPacks(), ...(await caches.keys()).map((name) => caches.delete(name))]);
}

function dropPacks() {
  return new Promise((resolve) => {
    const opening = indexedDB.open("fieldapp");
    opening.onupgradeneeded = () => opening.transaction.abort(); // only offline/store.js creates it
    opening.onerror = resolve;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("values", "readwrite");
      transaction.objectStore("values").delete(IDBKeyRange.bound("pack:", "pack;"));
      transaction.oncomplete = transaction.onabort = resolve;
      opening.result.close();
    };
  });
}
