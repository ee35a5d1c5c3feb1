// Web Mercator, from 0 to 1, without the objects that Leaflet makes for each point.
export const mercatorX = (lon) => lon / 360 + 0.5;

export function mercatorY(lat) {
  const sine = Math.sin((Math.max(-85.05, Math.min(85.05, lat)) * Math.PI) / 180);
  return 0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI);
}
