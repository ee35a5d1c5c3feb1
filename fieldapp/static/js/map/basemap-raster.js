// Picture tiles. Where the file has none at this zoom, the part of an earlier level is enlarged.
import L from "./leaflet.js";

const KEPT = 32;

const Pictures = L.GridLayer.extend({
  initialize(source, options) {
    // Each level further out takes four times as many tiles, so only two are offered.
    L.setOptions(this, { ...options, minNativeZoom: source.min_zoom, minZoom: Math.max(0, source.min_zoom - 2) });
    Object.assign(this, { source, pictures: new Map() });
  },

  createTile(place, done) {
    const tile = Object.assign(document.createElement("canvas"), { width: 1, height: 1 });
    this.paint(tile, place).then(() => done(null, tile), (error) => done(error, tile));
    return tile;
  },

  async paint(tile, { x, y, z }) {
    for (let level = Math.min(z, this.source.max_zoom); level >= this.source.min_zoom; level--) {
      const scale = 2 ** (z - level);
      const picture = await this.picture({ z: level, x: Math.floor(x / scale), y: Math.floor(y / scale) }).catch((error) => {
        // Out of range, an earlier level may have been kept.
        if (!(error instanceof TypeError) || level === this.source.min_zoom) throw error;
      });
      if (!picture) continue;
      const [width, height] = [picture.width / scale, picture.height / scale];
      tile.width = tile.height = Math.min(512, picture.width);
      // Within one pixel, that pixel is all there is to show.
      const [left, top] = [(x % scale) * width, (y % scale) * height];
      const part = width < 1 ? [Math.floor(left), Math.floor(top), 1, 1] : [left, top, width, height];
      return tile.getContext("2d").drawImage(picture, ...part, 0, 0, tile.width, tile.height);
    }
  },

  picture(place) {
    const url = L.Util.template(this.source.url, place);
    if (!this.pictures.has(url)) {
      if (this.pictures.size >= KEPT) this.pictures.delete(this.pictures.keys().next().value);
      this.pictures.set(url, load(url));
      this.pictures.get(url).catch(() => this.pictures.delete(url));
    }
    return this.pictures.get(url);
  },
});

async function load(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status}`);
  return response.status === 204 ? null : createImageBitmap(await response.blob());
}

export const layerOf = (source, options) => new Pictures(source, options);
