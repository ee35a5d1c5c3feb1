// A worksite at a glance, with its one-tap marks, photos and sketches.
import { newKey } from "./ids.js";
import { isPaintable, logLine, pageOf, placeOf, teamTags, verdict, waitingLines } from "./shell-list.js";
import { locationRow, locationsOf, placeTheV, victimLines } from "./shell-marking.js";
import { acting, address, heading, incidentId, part, Refusal, say, setting } from "./shell-parts.js";
import { queue } from "./shell-queue.js";
import { startSketch } from "./sketching.js";

/** The code, large, on the page that follows the worksite's creation. */
export const justNamed = (worksite) => location.hash === "#paint" && isPaintable(worksite) && part("paint", worksite);

export function codeToPaint(now, worksite) {
  const title = say("markOf", worksite);
  return isPaintable(worksite) && { title, narrow: true, content: [heading(title, placeOf(worksite), pageOf(worksite)), part("paint", worksite)] };
}

function figures({ trapped, missing, missingAtLeast, rescued, dead, detail }) {
  const unknown = !trapped && (detail?.values ? detail.values.confirmed_live == null : !rescued);
  return {
    trapped: unknown ? "?" : String(trapped), trappedLook: trapped ? "live" : null,
    missing: String(missing ?? (missingAtLeast ? `≥ ${missingAtLeast}` : "?")),
    rescued: String(rescued), rescuedLook: rescued ? "good" : null, dead: String(dead),
    unmarked: detail?.unmarked ? say("unmarked", { num: detail.unmarked }) : null,
  };
}

function links(worksite, own) {
  const { detail, id } = worksite;
  const classified = worksite.letter || own.some(({ kind }) => kind === "classification");
  return {
    back: address("worksites"), mark: pageOf(worksite, "/locations/new"), markLook: classified || !detail ? "primary" : null,
    [classified ? "reclassify" : "classify"]: detail && pageOf(worksite, "/classify"),
    "code-page": isPaintable(worksite) && pageOf(worksite, "/mark"), map: worksite.position && address("map", { focus: id }),
    note: address("log/new", { worksite: id, back: pageOf(worksite) }),
  };
}

function thumbnail(file) {
  const photo = part("photo");
  const image = photo.querySelector("img");
  image.onload = image.onerror = () => URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(file);
  return photo;
}

function attachments({ detail }, own) {
  const files = own.filter(({ kind }) => kind === "photo").flatMap(({ fields }) => fields.map(([, value]) => value));
  const away = detail?.photos.filter((photo) => !photo.waiting).length;
  return {
    photos: files.filter((value) => value instanceof Blob).map(thumbnail),
    photosAway: away ? say("photosAway", { num: away }) : null,
    sketches: detail?.sketches.map(({ id, title, waiting }) => part("link-row", {
      address: address(`sketches/${id}`), text: title || say("sketch"), tag: waiting && say("unsent"), look: "unsent",
    })),
  };
}

async function addPhotos(worksite, picker) {
  const [files, limits] = [[...picker.files], setting("photos")];
  picker.value = "";
  if (!files.length) return;
  const sizes = files.map(({ size }) => size);
  if (files.length > limits.count || Math.max(...sizes) > limits.file || sizes.reduce((a, b) => a + b) > limits.total) {
    throw new Refusal(say("photoLimits", { count: limits.count, file: limits.file >> 20, total: limits.total >> 20 }));
  }
  // A copy, since the system may delete the camera's own file before it is sent.
  const copies = await Promise.all(files.map(async (file) => new File([await file.arrayBuffer()], file.name, { type: file.type })));
  // One entry each: a file that the server refuses is then shown, and holds up no other.
  for (const copy of copies) {
    await queue({
      kind: "photo", url: pageOf(worksite, "/photos"), worksite: worksite.id,
      fields: [["_key", newKey()], ["photo", copy]], label: `${worksite.code} · ${say("photo")}`,
    });
  }
}

async function sketch(worksite) {
  location.assign(await startSketch(incidentId(), worksite));
}

export function worksitePage(now, worksite) {
  const { detail, position } = worksite;
  const own = now.waiting.filter((entry) => entry.worksite === worksite.id);
  const unconfirmed = own.filter(({ key }) => !detail?.holds?.includes(key));
  const page = part("worksite", {
    ...figures(worksite), ...links(worksite, own), ...attachments(worksite, unconfirmed),
    code: worksite.code, place: placeOf(worksite), paint: justNamed(worksite), brief: !detail, uncounted: worksite.uncounted, waiting: own.length,
    hazards: worksite.hazards.join(", "), verdict: verdict(worksite), standing: part(`state-${worksite.state}`),
    locations: locationsOf(worksite).map((each) => locationRow(worksite, each)), victims: victimLines(now, worksite),
    teams: teamTags(worksite), position: position?.map((angle) => angle.toFixed(6)).join(", "),
    sector: now.known.sectors.find(({ id }) => id === worksite.sector)?.title ?? say("noSector"),
    history: [...waitingLines(unconfirmed, now), ...(detail?.history ?? []).filter((line) => !line.waiting).map((line) => logLine(line))],
  });
  page.querySelector("[data-place]")?.addEventListener("click", acting(() => placeTheV(worksite)));
  page.querySelector("[data-sketch]").addEventListener("click", acting(() => sketch(worksite)));
  for (const picker of page.querySelectorAll("[data-pick]")) picker.addEventListener("change", acting(() => addPhotos(worksite, picker)));
  return { title: worksite.code, content: [page] };
}
