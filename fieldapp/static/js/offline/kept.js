// What this device knows of the page's incident, for the map and the sketches.
export const incidentId = () => document.getElementById("app").dataset.incident.split("/")[2];

/** The last pack with the waiting entries applied, or nothing if there is none. */
export async function lastPicture() {
  try {
    const { picture } = await import("./model.js");
    return await picture(incidentId());
  } catch {
    return null;
  }
}
