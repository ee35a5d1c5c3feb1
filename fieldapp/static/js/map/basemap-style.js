// One style for the two common schemas, and a plain one for any other.
import { palette } from "./basemap-palette.js";
import protomaps from "./protomaps.js";

const { CenteredTextSymbolizer, CircleSymbolizer, LineLabelSymbolizer, LineSymbolizer, OffsetTextSymbolizer, PolygonSymbolizer, GeomType, exp } = protomaps;

// Which layer holds what. `kind` reads a feature's class; Protomaps prefixed it before its version 4.
const SCHEMAS = {
  protomaps: {
    kind: (props) => props.kind ?? props["pmap:kind"], green: ["landuse", "natural"], water: ["water", "physical_line"],
    roads: "roads", roadNames: "roads", buildings: "buildings", numbers: "buildings", places: "places", sites: "pois", borders: "boundaries",
  },
  openmaptiles: {
    kind: (props) => props.class, green: ["landcover", "landuse"], water: ["water", "waterway"],
    roads: "transportation", roadNames: "transportation_name", buildings: "building", numbers: "housenumber", places: "place", sites: "poi", borders: "boundary",
  },
};
const MAIN = "highway major_road motorway trunk primary secondary";
const STREET = "medium_road minor_road other tertiary minor service busway raceway";
const GREEN = "park garden forest wood grass grassland meadow scrub cemetery pitch golf_course";
const LANDMARKS = "hospital clinic fire_station police school college university townhall town_hall place_of_worship station railway stadium";

const shaped = (type) => (zoom, { geomType }) => geomType === type;
const both = (one, other) => (...given) => one(...given) && other(...given);
const area = (dataLayer, options, filter = () => true) => ({ dataLayer, symbolizer: new PolygonSymbolizer(options), filter: both(shaped(GeomType.Polygon), filter) });
const line = (dataLayer, options, filter = () => true) => ({
  dataLayer, symbolizer: new LineSymbolizer({ lineCap: "round", lineJoin: "round", ...options }), filter: both(shaped(GeomType.Line), filter),
});
const text = (font, fill = palette.text) => ({ font: `${font} Inter, sans-serif`, fill, stroke: palette.land, width: 2.5, lineHeight: 1.25, labelProps: ["name", "name:latin"] });

function streets(schema) {
  const among = (words) => {
    const kinds = new Set(words.split(" "));
    return (zoom, { props }) => kinds.has(schema.kind(props));
  };
  return { backgroundColor: palette.land, paintRules: [...ground(schema, among), ...roads(schema, among)], labelRules: names(schema, among) };
}

function ground({ green, water, buildings, borders }, among) {
  return [
    ...green.map((layer) => area(layer, { fill: palette.park }, among(GREEN))),
    ...water.flatMap((layer) => [area(layer, { fill: palette.water }), line(layer, { color: palette.water, width: exp(1.6, [[10, 1], [19, 8]]) })]),
    line(borders, { color: palette.wall, width: 0.8 }, (zoom) => zoom < 13),
    area(buildings, { fill: palette.building }, (zoom) => zoom < 16),
    area(buildings, { fill: palette.building, stroke: palette.wall, width: 0.8 }, (zoom) => zoom >= 16),
  ];
}

function roads({ roads: layer }, among) {
  // A tunnel drawn as a street would offer a way that is not there on the surface.
  const buried = (zoom, { props }) => Boolean(props.is_tunnel || props.brunnel === "tunnel" || props["pmap:level"] < 0);
  const open = (words) => both(among(words), (...given) => !buried(...given));
  const classes = [
    [STREET, palette.street, exp(1.6, [[12, 0.5], [15, 2], [18, 11], [21, 50]])],
    [MAIN, palette.main, exp(1.6, [[6, 0.6], [12, 1.8], [15, 4], [18, 15], [21, 64]])],
  ];
  return [
    line(layer, { color: palette.path, opacity: 0.22, lineCap: "butt", width: classes[0][2] }, both(among(`${MAIN} ${STREET}`), buried)),
    { minzoom: 15, ...line(layer, { color: palette.path, width: exp(1.4, [[15, 0.5], [21, 3]]) }, open("path track")) },
    line(layer, { color: palette.muted, width: 1.5 }, open("rail transit")),
    ...classes.map(([words, , width]) => line(layer, { color: palette.kerb, width: (zoom) => width(zoom) + (zoom < 15 ? 0.6 : 1.8) }, open(words))),
    ...classes.map(([words, color, width]) => line(layer, { color, width }, open(words))),
  ];
}

/** In order of priority, should two names collide. */
function names({ places, roadNames, sites, numbers }, among) {
  const point = shaped(GeomType.Point);
  const rank = (props) => props.min_zoom ?? props["pmap:min_zoom"] ?? props.rank ?? 99;
  const road = (minzoom, words) => ({
    dataLayer: roadNames, minzoom, filter: both(shaped(GeomType.Line), among(words)),
    symbolizer: new LineLabelSymbolizer({ ...text("500 12px"), position: protomaps.LineLabelPlacement.Center, maxLabelChars: 60 }),
  });
  return [
    { dataLayer: places, maxzoom: 16, filter: point, sort: (a, b) => rank(a) - rank(b), symbolizer: new CenteredTextSymbolizer(text("600 13px")) },
    road(14, MAIN),
    road(16, STREET),
    road(17, "path track"),
    { dataLayer: sites, minzoom: 17, filter: both(point, among(LANDMARKS)), symbolizer: new CenteredTextSymbolizer(text("italic 500 11px", palette.muted)) },
    { dataLayer: numbers, minzoom: 18, filter: point,
      symbolizer: new CenteredTextSymbolizer({ ...text("500 10px", palette.muted), labelProps: ["housenumber", "addr_housenumber", "house_number"] }) },
  ];
}

function plain(layers) {
  const dot = new CircleSymbolizer({ radius: 3, fill: palette.muted, stroke: palette.land, width: 1 });
  const label = new OffsetTextSymbolizer({ ...text("500 12px"), offsetX: 5, offsetY: 3 });
  const point = shaped(GeomType.Point);
  return {
    backgroundColor: palette.land,
    paintRules: [
      ...layers.map((layer) => area(layer, { fill: `${palette.wall}44`, stroke: palette.wall, width: 0.8 })),
      ...layers.map((layer) => line(layer, { color: palette.muted, width: 1.2 })),
      ...layers.map((dataLayer) => ({ dataLayer, symbolizer: dot, filter: point })),
    ],
    labelRules: layers.map((dataLayer) => ({ dataLayer, symbolizer: label, filter: point })),
  };
}

export const styleOf = ({ schema, layers }) => (schema in SCHEMAS ? streets(SCHEMAS[schema]) : plain(layers));
