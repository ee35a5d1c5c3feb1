// Out of range, one blank editor stands in for every sketch. This fills it for the address asked for.
import { incidentId, lastPicture } from "../offline/kept.js";
import { entries } from "../offline/outbox.js";
import { victimFigure } from "./victim.js";

/** The outbox's entry that starts the sketch at this address, while it waits. */
export async function unsentStart(address) {
  const waiting = await entries(incidentId()).catch(() => []);
  return waiting.find(({ kind, makes }) => kind === "sketch" && makes.some((id) => address.includes(id)));
}

/** The worker's copy has the background and figures. The picture has every stroke that this device made. */
async function sceneAt(address, blank, picture) {
  const isIt = ({ id }) => address.includes(id);
  const worksite = picture?.worksites.find(({ detail }) => detail?.sketches.some(isIt));
  const sketch = worksite?.detail.sketches.find(isIt);
  const start = await unsentStart(address);
  const response = !start && (await fetch(address).catch(() => null));
  if (response?.ok) return { ...(await response.json()), ...(sketch && response.headers.has("X-Kept") && { shapes: sketch.shapes }) };
  if (start) return { ...blank, worksite: start.worksite };
  if (!["grid", "footprint"].includes(sketch?.background)) return null;
  return { ...blank, worksite: worksite.id, title: sketch.title ?? blank.title, shapes: sketch.shapes, rings: sketch.footprint?.rings ?? [] };
}

/** The Vs of the picture, which has the marks that still wait, in place of those that the scene was kept with. */
function withMarks(scene, picture) {
  const figures = new Map(scene.figures);
  for (const { id, code, parent, detail } of picture?.worksites ?? []) {
    for (const { id: location, number, lines, arrow } of detail?.locations ?? []) {
      const key = `location:${location}`;
      if (id !== scene.worksite && parent !== scene.worksite && !figures.has(key)) continue;
      figures.set(key, victimFigure(`${id === scene.worksite ? "" : `${code} `}V${number}`, lines, arrow));
    }
  }
  return { ...scene, figures: [...figures] };
}

/** False if this device has no copy of the sketch. */
export async function fillBlank(element) {
  const address = `${location.pathname}/shapes`;
  const picture = await lastPicture();
  const scene = await sceneAt(address, JSON.parse(element.dataset.scene), picture);
  for (const input of document.querySelectorAll("[name=_back]")) input.value = location.pathname;
  if (!scene) {
    element.replaceWith(document.getElementById("no-copy").content);
    return false;
  }
  const code = picture?.worksites.find(({ id }) => id === scene.worksite)?.code ?? scene.code;
  Object.assign(element.dataset, { address, scene: JSON.stringify(withMarks(scene, picture)) });
  element.querySelector("h1").textContent = scene.title;
  element.querySelector("h1 + p").textContent = code;
  element.querySelector(".drawer").remove();
  for (const link of element.querySelectorAll("a")) link.href = link.href.replace("/blank", `/${scene.worksite}`);
  return true;
}
