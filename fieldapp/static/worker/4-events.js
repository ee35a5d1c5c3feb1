// Only these addresses pass through the worker. It never touches a write, nor another origin.
const ROUTES = [
  [/^\/static\//, file],
  [/^\/basemaps\/[^/]+\/\d+\/\d+\/\d+$/, tile],
  [/^\/i\/[^/]+\/map\/folium\.js$/, mapScript],
  [/^\/i\/[^/]+\/map\/layers\/[^/]+$/, lasting],
  [/^\/i\/[^/]+\/(map\/features|map\/outlines|sketches\/[^/]+\/shapes)$/, latest],
  [/^\/i\/[^/]+\/photos\/[^/]+\/picture\.jpg$/, background],
  // Never kept. Every open page asks for the version, so a revoked device learns of it within seconds.
  [/^\/i\/[^/]+\/(version$|map\/cards\/)/, async ({ request }) => (await reach(request)) ?? Response.error()],
];
let refreshing = Promise.resolve();

async function refresh(visit) {
  await refreshPages(visit.page);
  await refreshData({ ...visit.page, sketches: visit.sketches, stamps: visit.stamps });
}

addEventListener("install", (event) => event.waitUntil(installSet().then(() => skipWaiting())));
addEventListener("activate", (event) => event.waitUntil(dropOldSets().then(() => clients.claim())));

addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin !== location.origin || event.request.method !== "GET") return;
  const answer = event.request.mode === "navigate" ? navigate : ROUTES.find(([pattern]) => pattern.test(pathname))?.[1];
  if (answer) event.respondWith(answer(event));
});

// A message is {page: {incident, language, look}, sketches, stamps}. Its port is told whether all is kept.
addEventListener("message", (event) => {
  refreshing = refreshing.then(() => refresh(event.data)).then(() => true, () => false);
  event.waitUntil(refreshing.then((whole) => event.ports[0]?.postMessage(whole)));
});
