// The map out of range: the features as last seen, under the worksites of this device's picture.
import { now, showTime } from "../clock.js";
import { lastPicture } from "../offline/kept.js";

const NOTHING = { worksites: [], sectors: [], places: [], layers: [] };
const blankCard = (element) => element.querySelector("[data-kept-card]").content;

/** The limits, places and layers that the service worker fetched, unless the map was seen since. */
async function fetchedAhead(element, seen) {
  const ahead = await window.caches?.match(`${element.dataset.base}/surroundings`).catch(() => null);
  const [fetchedAt, seenAt] = [ahead, seen].map((each) => Date.parse(each?.headers.get("Date")));
  return seenAt > fetchedAt ? undefined : ahead?.json();
}

/** `response` is the service worker's copy, if it has one. `seenAt` is in milliseconds. */
export async function keptFeatures(element, response) {
  const [seen, ahead, picture] = await Promise.all([response?.json(), fetchedAhead(element, response), lastPicture()]);
  const features = { ...NOTHING, ...seen, ...ahead };
  if (!picture) return { ...features, seenAt: response && Date.parse(response.headers.get("X-Kept")) };
  const tones = Object.fromEntries([...blankCard(element).querySelectorAll("[data-tone]")].map(({ dataset }) => [dataset.letter, dataset.tone]));
  const worksites = picture.worksites.map((each) => ({
    ...each, tone: tones[each.letter ?? ""] ?? "possible", teams: each.teams?.length ? each.teams : undefined,
    ...(each.position && { lat: each.position[0], lon: each.position[1] }),
  }));
  return { ...features, worksites, seenAt: picture.takenAt * 1000 };
}

/** Say how old the map is, or nothing if it is live. */
export function tellAge(element, seenAt) {
  const note = element.querySelector("[data-age]");
  note.hidden = !seenAt;
  if (!seenAt) return;
  const { lang } = document.documentElement;
  const minutes = Math.max(1, Math.round((now() - seenAt) / 60_000));
  const age = new Intl.RelativeTimeFormat(lang, { style: "short" }).format(...(minutes < 120 ? [-minutes, "minute"] : [-Math.floor(minutes / 60), "hour"]));
  note.textContent = note.dataset.age.replace("{time}", showTime(seenAt / 1000, "clock")).replace("{age}", age);
}

/** The card of what was tapped, or nothing if it is no longer on the map. */
export function keptCard(view, { kind, id }) {
  const record = { worksite: view.overlay.worksites, place: view.overlay.places, sector: view.sectors }[kind].find((each) => each.id === id);
  if (!record) return null;
  const card = blankCard(view.element).cloneNode(true);
  const keep = (selector, wanted) => card.querySelectorAll(selector).forEach((each) => wanted(each.dataset) || each.remove());
  keep("[data-letter]", ({ letter }) => kind === "worksite" && letter === (record.letter ?? ""));
  keep("[data-worksite]", () => kind === "worksite");
  card.querySelector("h2").textContent = record.code ?? record.title ?? record.name ?? record.sign;
  if (kind !== "worksite") return card;
  card.querySelector("small").textContent = [record.name, record.address].filter(Boolean).join(" · ");
  card.querySelector("[data-trapped]").append(` · ${record.trapped}`);
  keep("[data-trapped]", () => record.trapped);
  keep("[data-state]", ({ state }) => state === record.state);
  keep("[data-waiting]", () => record.waiting);
  const hazard = card.querySelector("[data-hazard]");
  hazard.replaceWith(...(record.hazards ?? []).map((name) => {
    const tag = hazard.cloneNode(true);
    tag.append(name);
    return tag;
  }));
  card.querySelector("a").href += `/${id}`;
  return card;
}
