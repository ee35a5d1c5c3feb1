/** Forget every page, file, map and sketch that the service worker keeps. The outbox is not among them. */
export async function wipeCaches() {
  if (!window.caches) return;
  await Promise.all((await caches.keys()).map((name) => caches.delete(name)));
}
