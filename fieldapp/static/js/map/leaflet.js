// Leaflet is a classic script: load it, with its styles, only where a map is shown.
function load(tag, attributes) {
  return new Promise((onload, onerror) => {
    document.head.prepend(Object.assign(document.createElement(tag), attributes, { onload, onerror }));
  });
}

const vendor = (name) => new URL(`../../vendor/${name}`, import.meta.url).href;

await Promise.all([
  load("link", { rel: "stylesheet", href: vendor("leaflet/leaflet.css") }),
  load("script", { src: vendor("leaflet/leaflet.js") }),
]);

export default window.L;
