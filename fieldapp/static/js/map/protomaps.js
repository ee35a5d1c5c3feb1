// protomaps-leaflet is a classic script too, and only vector basemaps need it.
import "./leaflet.js";

await new Promise((onload, onerror) => {
  const src = new URL("../../vendor/protomaps/protomaps-leaflet.js", import.meta.url).href;
  document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
});

export default window.protomapsL;
