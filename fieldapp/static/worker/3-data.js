// What maps and sketches load. No upgrade touches these caches, and none holds a victim's record.
const DATA = "data";
const TILES = "tiles";
const TILE_LIMIT = 1500;
let tilesAdded = 0;

/** The server's answer, which is kept; failing that the last one, marked X-Kept. */
async function latest(event) {
  const { pathname, searchParams } = new URL(event.request.url);
  const cache = await caches.open(DATA);
  const last = await cache.match(pathname);
  const response = orHeld(await reach(new Request(event.request, { headers: ifChanged(last) })), last);
  const filtered = pathname.endsWith("/features") && [...searchParams.values()].some(Boolean);
  if (response && !filtered) event.waitUntil(keepAnswer(cache, pathname, response.clone()));
  if (response) return response;
  if (!last) return Response.error();
  return new Response(last.body, { headers: [...last.headers, ["X-Kept", last.headers.get("Date")]] });
}

const ifChanged = (held) => (held?.headers.has("ETag") ? { "If-None-Match": held.headers.get("ETag") } : {});

/** If the server says that the copy held is still good, that copy with today's date. */
function orHeld(response, held) {
  if (response?.status !== 304) return response;
  const headers = new Headers(held.headers);
  headers.set("Date", response.headers.get("Date"));
  return new Response(held.body, { headers });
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

async function renew(cache, address) {
  const response = await askQuietly(address, ifChanged(await cache.match(address)));
  if (response.status !== 304) await keepAnswer(cache, address, response);
}

const read = async (cache, address) => (await cache.match(address))?.json();
const once = async (cache, address) => (await cache.match(address)) ?? renew(cache, address);

/** A sketch is asked for when its worksite's stamp changes, and now and then for what that misses. */
async function refreshSketches(cache, notes, { incident, sketches, stamps = {} }) {
  const [before, asked] = [(await read(notes, `${incident}sketches`)) ?? {}, {}];
  for (const id of sketches) {
    const [address, last] = [`${incident}sketches/${id}/shapes`, before[id]];
    const recent = last?.stamp && last.stamp === stamps[id] && Math.abs(Date.now() - last.at) < PAGES_LAST_MS;
    asked[id] = recent ? last : { stamp: stamps[id], at: Date.now() };
    if (recent) continue;
    await renew(cache, address);
    const photo = (await read(cache, address))?.photo;
    if (photo) await once(cache, photo);
    if (!(await cache.match(address))) delete asked[id];
  }
  await notes.put(`${incident}sketches`, Response.json(asked));
}

/** Fetch ahead what the map and these sketches need, whether or not they are ever opened in range. */
async function refreshData(visit) {
  const { incident } = visit;
  const [cache, notes] = await Promise.all([caches.open(DATA), caches.open(NOTES)]);
  await renew(cache, `${incident}map/surroundings`);
  await refreshSketches(cache, notes, visit);
  const layers = ((await read(cache, `${incident}map/surroundings`))?.layers ?? []).map(({ url }) => url);
  for (const address of layers) await once(cache, address);
  for (const { url } of await cache.keys()) {
    const { pathname } = new URL(url);
    if (pathname.startsWith(`${incident}map/layers/`) && !layers.includes(pathname)) await cache.delete(url);
  }
}
