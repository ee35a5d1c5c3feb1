;(() => {
  const shown = JSON.parse(document.getElementById("shown").textContent);
  const TONES = {
    live: ["#c0142b", "#fff"], possible: ["#f7b718", "#111a24"], dead: ["#252b33", "#fff"],
    none: ["#fff", "#111a24"], finished: ["#c5ccd4", "#39434f"],
  };
  const GROUND = { building: "#d9d2c5", water: "#a6cdea", park: "#cbe3bd", street: "#b4b9c0" };
  const LETTERING = { font: "bold 13px sans-serif", textAlign: "center", textBaseline: "middle" };
  const ROOM = 7000; // square pixels that a worksite and its code need, on average
  const renderer = L.canvas({ tolerance: 12 });
  const map = L.map("map", { renderer, maxZoom: 21, zoomSnap: 0.25 });
  const switches = L.control.layers().addTo(map);

  function element(tag, text) {
    return Object.assign(document.createElement(tag), { textContent: text });
  }

  // Leaflet reads a string as HTML.
  const escaped = (text) => element("p", text).innerHTML;

  function explained(layer, lines) {
    return layer.bindPopup(() => {
      const box = document.createElement("div");
      box.append(...lines.map((line) => element("p", line)));
      return box;
    }, { maxHeight: 300, minWidth: 240, maxWidth: 240 });
  }

  function shape(geometry, style) {
    const pointToLayer = (_feature, at) => L.circleMarker(at, { radius: 3 });
    return L.geoJSON(geometry, { style, pointToLayer, interactive: style.interactive ?? true });
  }

  // On the canvas and under the worksites, so that it hides none.
  const Sign = L.CircleMarker.extend({
    _updatePath() {
      if (!renderer._drawing || this._empty()) return;
      const pen = renderer._ctx, { x, y } = this._point, { text, color } = this.options;
      pen.save();
      pen.setLineDash([]);
      Object.assign(pen, LETTERING, { globalAlpha: 1, fillStyle: "#fff", strokeStyle: color, lineWidth: 2 });
      const width = pen.measureText(text).width + 10, box = [x - width / 2, y - 10, width, 20];
      pen.fillRect(...box);
      pen.strokeRect(...box);
      write(pen, text, x, y + 1, color);
      pen.restore();
    },
  });
  const sign = (at, text, color, lines) => explained(new Sign(at, { text, color }), lines);

  function group(name, layers) {
    switches.addOverlay(L.layerGroup(layers).addTo(map), escaped(name));
  }

  function write(pen, text, x, y, colour) {
    Object.assign(pen, { strokeStyle: "#fff", lineWidth: 3, lineJoin: "round", fillStyle: colour });
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }

  // On the canvas, so that thousands stay quick. In a crowd, only the trapped keep their size.
  let crowded = false, covered = new Set();
  const Worksite = L.CircleMarker.extend({
    _updatePath() {
      if (!renderer._drawing || this._empty()) return;
      const pen = renderer._ctx, { x, y } = this._point, { site } = this.options;
      const [fill, ink] = TONES[site.state === "finished" ? "finished" : site.tone];
      const small = crowded && !site.trapped, active = site.state === "active", r = small ? 3.5 : 11;
      pen.save();
      pen.setLineDash([]);
      Object.assign(pen, { globalAlpha: 1, fillStyle: fill, lineWidth: active ? 2.5 : 1 });
      pen.strokeStyle = active ? "#12529e" : "#111a24";
      pen.beginPath();
      if (active) pen.rect(x - r, y - r, 2 * r, 2 * r);
      else pen.arc(x, y, r, 0, 2 * Math.PI);
      pen.fill();
      if (site.state === "finished") {
        pen.moveTo(x - r, y + r);
        pen.lineTo(x + r, y - r);
      }
      pen.stroke();
      Object.assign(pen, LETTERING, { fillStyle: ink });
      if (!small) pen.fillText(site.letter ?? "", x, y + 1);
      if (!crowded && !covered.has(site)) write(pen, site.code, x, y + 21, "#111a24");
      if (site.trapped) write(pen, `L-${site.trapped}`, x, y - 19, "#c0142b");
      pen.restore();
    },
  });

  // Two codes written over each other read as a third. The trapped keep theirs first.
  function withNoRoomForACode(sites) {
    const written = [], left = new Set();
    const spots = sites.map((site) => ({ site, ...map.latLngToContainerPoint(site.at), half: site.code.length * 4.5 }));
    for (const spot of spots) {
      const { site, x, y, half } = spot;
      const onCode = written.some((it) => Math.abs(it.x - x) < it.half + half && Math.abs(it.y - y) < 13);
      const onSymbol = spots.some((it) => Math.abs(it.x - x) < half + 8 && Math.abs(it.y - y - 21) < 14);
      if (onCode || (onSymbol && !site.trapped)) left.add(site);
      else written.push(spot);
    }
    return left;
  }

  shown.worksites.sort((a, b) => b.trapped - a.trapped);
  map.on("moveend", () => {
    const view = map.getBounds(), size = map.getSize();
    const seen = shown.worksites.filter((site) => view.contains(site.at));
    crowded = seen.length > size.x * size.y / ROOM;
    covered = crowded ? new Set() : withNoRoomForACode(seen);
  });
  if (shown.bounds) map.fitBounds(shown.bounds, { padding: [30, 30], maxZoom: 18 });
  else map.fitWorld();
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix("Leaflet").addAttribution(escaped(shown.credits));

  if (shown.backdrop) {
    group(shown.words.basemap, [L.imageOverlay(shown.backdrop.picture, shown.backdrop.bounds, { pane: "tilePane" })]);
  }
  for (const layer of shown.layers) {
    group(layer.name, layer.features.map(({ geometry, kind, lines }) => {
      const color = Object.hasOwn(GROUND, kind) ? GROUND[kind] : "#7b8794";
      const style = { color, weight: kind === "street" ? 4 : 1, fillOpacity: 0.5 };
      return explained(shape(geometry, style), [layer.name, ...lines]);
    }));
  }
  const limit = { color: "#5b34b8", dashArray: "10 6", fill: false, interactive: false };
  group(shown.words.sectors, shown.sectors.flatMap((each) => [
    shape(each.outline, { ...limit, weight: each.part ? 1.5 : 3 }),
    sign(each.at, each.label, limit.color, [each.title]),
  ]));
  group(shown.words.places, shown.places.flatMap((each) => [
    explained(shape(each.geometry, { color: each.colour }), [each.title]),
    sign(each.at, each.sign, each.colour, [each.title]),
  ]));
  const outline = { color: "#111a24", weight: 1, fill: false, interactive: false };
  const markers = shown.worksites.map((site) =>
    explained(new Worksite(site.at, { site, radius: 11 }), [site.code, ...site.lines])).reverse();
  const outlines = shown.worksites.filter((site) => site.outline).map((site) => shape(site.outline, outline));
  group(shown.words.worksites, [...outlines, ...markers]);
  map.on("overlayadd", () => markers.forEach((marker) => marker.bringToFront()));
})();
