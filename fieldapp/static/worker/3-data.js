// What maps and sketches load. No upgrade touches these caches, and none holds a victim's record.
const DATA = "data";
const TILES = "tiles";
const TILE_LIMIT = 1500;
let tilesAdded = 0;

/** The server's answer, which is kept; failing that the last one, marked X-Kept. */
async function latest(event) {
  const { pathname, searchParams } = new URL(event.request.url);
  const cache = await caches.open(DATA);
  const response = await reach(event.request);
  const filtered = pathname.endsWith("/features") && [...searchParams.values()].some(Boolean);
  if (response && !filtered) event.waitUntil(keepAnswer(cache, pathname, response.clone()));
  if (response) return response;
  const last = await cache.match(pathname);
  if (!last) return Response.error();
  return new Response(last.body, { headers: [...last.headers, ["X-Kept", last.headers.get("Date")]] });
}

async function keepAnswer(cache, address, response) {
  if (sound(response)) await cache.put(address, response);
  else if ([403, 404].includes(response.status)) await cache.delete(address);
}

/** For an address whose content never changes. */
async function lasting(event, cacheName = DATA) {
  const cache = await caches.open(cacheName);
  const held = await cache.match(event.request);
  if (held) return held;
  const response = await reach(event.request);
  if (response && sound(response)) event.waitUntil(cache.put(event.request, response.clone()).then(() => cacheName === TILES && trim(cache)));
  return response ?? Response.error();
}

const tile = (event) => lasting(event, TILES);

/** The oldest go first. Counting is slow, so room is made for fifty at a time. */
async function trim(cache) {
  if (tilesAdded++ % 50) return;
  await Promise.all((await cache.keys()).slice(0, 50 - TILE_LIMIT).map((each) => cache.delete(each)));
}

/** The photo behind a sketch. Other photos are not kept. */
async function background({ request }) {
  return (await reach(request)) ?? (await stored(DATA, request)) ?? Response.error();
}

/** Fetch ahead what the map and these sketches need, whether or not they are ever opened in range. */
async function refreshData({ incident, sketches }) {
  const cache = await caches.open(DATA);
  const renew = async (address) => keepAnswer(cache, address, await askQuietly(address));
  const read = async (address) => (await cache.match(address))?.json();
  const once = async (address) => (await cache.match(address)) ?? renew(address);
  await renew(`${incident}map/features`);
  for (const id of sketches) {
    const address = `${incident}sketches/${id}/shapes`;
    await renew(address);
    const photo = (await read(address))?.photo;
    if (photo) await once(photo);
  }
  const layers = ((await read(`${incident}map/features`))?.layers ?? []).map(({ url }) => url);
  for (const address of layers) await once(address);
  for (const { url } of await cache.keys()) {
    const { pathname } = new URL(url);
    if (pathname.startsWith(`${incident}map/layers/`) && !layers.includes(pathname)) await cache.delete(url);
  }
}
