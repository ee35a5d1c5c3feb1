// One version's files, and the pages that name them, share a cache: they come and go together.
const SET = `set-${BUILD.version}`;
const ROOT = `/static/${BUILD.version}/`;
const PAGES = ["offline", "map", "map/folium.js", "sketches/blank"];
const PAGES_LAST_MS = 120_000;
const NOTES = "notes";

const stored = (cacheName, address) => caches.match(address, { cacheName, ignoreVary: true });
const noted = async (name) => (await stored(NOTES, name))?.json();

async function keepFiles(cache) {
  const held = new Set((await cache.keys()).map(({ url }) => new URL(url).pathname));
  const missing = BUILD.files.map((name) => ROOT + name).filter((address) => !held.has(address));
  // Two at a time, which leaves the other connections to the page.
  await Promise.all([0, 1].map(async () => {
    for (let address; (address = missing.pop()); ) {
      const response = await askQuietly(address);
      if (!sound(response)) throw new Error(`${address}: ${response.status}`);
      await cache.put(address, response);
    }
  }));
}

/** Null if the page is gone, or not for this device. Any other failure throws. */
async function fetchPage(address, language) {
  const response = await askQuietly(address, { "Accept-Language": language });
  if (response.redirected || [401, 403, 404].includes(response.status)) return null;
  if (!response.ok) throw new Error(`${address}: ${response.status}`);
  const text = await response.text();
  const now = text.match(/ data-now="(\d+)"/)?.[1];
  if (now && !text.includes(ROOT)) throw new Error(`${address} is of another version`);
  const headers = new Headers(response.headers);
  if (now) headers.set("X-Clock-Offset", now * 1000 - Date.now());
  return new Response(text, { headers });
}

/** All of an incident's pages, or none. */
async function keepPages(cache, { incident, language }) {
  const pages = [];
  for (const name of PAGES) pages.push([incident + name, await fetchPage(incident + name, language)]);
  await Promise.all(pages.map(([address, page]) => (page ? cache.put(address, page) : cache.delete(address))));
}

/** `visit` is {incident, language, look}. Caches are opened first, so that a wipe meanwhile is not undone. */
async function refreshPages(visit) {
  const [cache, notes] = await Promise.all([caches.open(SET), caches.open(NOTES)]);
  const last = await noted(visit.incident);
  const recent = last?.look === visit.look && Math.abs(Date.now() - last.at) < PAGES_LAST_MS;
  if (!recent || !(await stored(SET, `${visit.incident}offline`))) {
    await keepFiles(cache);
    await keepPages(cache, visit);
    await notes.put(visit.incident, Response.json({ ...visit, at: Date.now() }));
  }
  await notes.put("/", Response.json(visit.incident));
}

/** If this throws, the browser goes on with the previous worker and its set, and tries again later. */
async function installSet() {
  const cache = await caches.open(SET);
  await keepFiles(cache);
  for (const { url } of await (await caches.open(NOTES)).keys()) {
    const visit = await noted(url);
    if (visit?.incident) await keepPages(cache, visit);
  }
}

/** The set that was in use stays one more turn, for the tabs that are still open on it. */
async function dropOldSets() {
  const previous = await noted("/set");
  for (const name of await caches.keys()) {
    if (name.startsWith("set-") && name !== SET && name !== previous) await caches.delete(name);
  }
  await (await caches.open(NOTES)).put("/set", Response.json(SET));
}

/** A kept page, marked as such, with its clock brought up to date. */
async function keptPage(address) {
  const page = await stored(SET, address);
  if (!page) return undefined;
  const now = Math.round((Date.now() + Number(page.headers.get("X-Clock-Offset"))) / 1000);
  const headers = new Headers(page.headers);
  headers.delete("Content-Length");
  return new Response((await page.text()).replace(/ data-now="\d+"/, ` data-now="${now}" data-kept`), { headers });
}

async function standIn(path) {
  const incident = incidentOf(path) ?? (await noted("/"));
  if (!incident) return undefined;
  const start = { "/": "worksites", [incident]: "worksites", "/worksites": "worksites", "/map": "map", "/victims": "victims" }[path];
  if (start) return Response.redirect(incident + start);
  const rest = path.slice(incident.length);
  const own = rest === "map" ? "map" : /^sketches\/[^/]+$/.test(rest) && "sketches/blank";
  return (own && (await keptPage(incident + own))) || keptPage(`${incident}offline`);
}

async function navigate({ request }) {
  return (await reach(request)) ?? (await standIn(new URL(request.url).pathname)) ?? Response.error();
}

async function file({ request }) {
  return (await caches.match(request, { ignoreVary: true })) ?? (await reach(request)) ?? Response.error();
}

async function mapScript({ request }) {
  return (await stored(SET, request)) ?? (await reach(request)) ?? Response.error();
}
