"""The basemap under a printed map, raster or vector."""

import io
import math
from collections.abc import Iterator
from itertools import product

from PIL import Image

from fieldapp.maps.basemaps import Basemap
from fieldapp.maps.paper import ground, mvt
from fieldapp.maps.paper.canvas import Canvas
from fieldapp.maps.paper.clipping import Box, Path
from fieldapp.maps.paper.ground import Name, Shape
from fieldapp.maps.paper.lettering import is_drawn
from fieldapp.maps.paper.viewport import Viewport
from fieldapp.refusal import Refusal

_TILE_MM = {"raster": 45, "vector": 110}  # the smallest that a tile is printed
_MOST_TILES = 150
_LARGEST_TILE = 2048
_PALER = [round(255 - (255 - level) * 0.7) for level in range(256)] * 3
_GREEN = {"park", "garden", "forest", "wood", "grass", "meadow", "cemetery", "pitch", "scrub"}
_PATHS = {"path", "track", "rail", "transit", "other"}
_MAIN = {"highway", "major_road", "motorway", "trunk", "primary", "secondary"}
_NAMED = {"roads", "transportation_name", "places", "place"}


def paint(canvas: Canvas, view: Viewport, basemap: Basemap) -> tuple[list[Name], bool]:
    """Returns the names to write, and whether a tile was damaged: that never costs the map."""
    shapes: list[Shape] = []
    names: list[Name] = []
    damaged = False
    for address, box in _tiles(view, basemap):
        try:
            content = basemap.tile(*address)
            if content and basemap.kind == "raster":
                _paste(canvas, content, box)
            elif content:
                _collect(content, box, basemap.schema == "other", shapes, names)
        except (ValueError, OSError, SyntaxError, Refusal, Image.DecompressionBombError):
            damaged = True
    ground.paint(canvas, view, shapes)
    return names, damaged


def _tiles(view: Viewport, basemap: Basemap) -> Iterator[tuple[tuple[int, int, int], Box]]:
    wanted = math.floor(math.log2(view.world[0] / _TILE_MM[basemap.kind]))
    zoom = max(basemap.min_zoom, min(basemap.max_zoom, wanted))
    side = 2**zoom
    (left, top), (right, bottom) = view.lift((0, 0)), view.lift(view.size)
    columns = range(math.floor(left * side), math.floor(right * side) + 1)
    rows = range(max(0, int(top * side)), min(side, int(bottom * side) + 1))
    for x, y in product(columns, rows) if len(columns) * len(rows) <= _MOST_TILES else ():
        box = (*view.lay(x / side, y / side), *view.lay((x + 1) / side, (y + 1) / side))
        yield (zoom, x % side, y), box


def _paste(canvas: Canvas, content: bytes, box: Box) -> None:
    """Only the visible part is enlarged: past its last zoom, a tile can be metres wide."""
    opened = Image.open(io.BytesIO(content), formats=("PNG", "JPEG", "WEBP"))
    if max(opened.size) > _LARGEST_TILE:
        raise ValueError("oversized tile")
    tile = opened.convert("RGBA")
    (left, top), (right, bottom) = canvas.pixel(box[:2]), canvas.pixel(box[2:])
    x, y = max(left, 0), max(top, 0)
    size = min(right, canvas.image.width) - x, min(bottom, canvas.image.height) - y
    if min(size) > 0:
        across = [(each - left) * tile.width / (right - left) for each in (x, x + size[0])]
        down = [(each - top) * tile.height / (bottom - top) for each in (y, y + size[1])]
        tile = tile.point([*_PALER, *range(256)])
        part = tile.resize(
            size, Image.Resampling.BILINEAR, (across[0], down[0], across[1], down[1])
        )
        canvas.image.paste(part, (x, y), part)


def _collect(content: bytes, box: Box, plain: bool, shapes: list[Shape], names: list[Name]) -> None:
    left, top, right, bottom = box
    for feature in mvt.features(content):
        kind = "other" if plain else _kind(feature)
        name = _name(feature) if plain or feature.layer in _NAMED else None
        if not kind and not name:
            continue
        paths: list[Path] = [
            [(left + x * (right - left), top + y * (bottom - top)) for x, y in path]
            for path in feature.paths
        ]
        if kind:
            shapes.append(Shape(kind, feature.shape, paths))
        if name and feature.shape != "Polygon":
            names += [Name(name, path) for path in paths]


def _kind(feature: mvt.Feature) -> str | None:
    """For the Protomaps and OpenMapTiles schemas, whose layer names do not clash."""
    sort = feature.tags.get("kind") or feature.tags.get("pmap:kind") or feature.tags.get("class")
    match feature.layer, feature.shape:
        case "buildings" | "building", "Polygon":
            return "building"
        case ("water", "Polygon") | ("waterway", "LineString"):
            return "water"
        case "water", "LineString" if sort in ("river", "stream", "canal"):
            return "water"
        case "landuse" | "landcover" | "natural", "Polygon" if sort in _GREEN:
            return "park"
        case "roads" | "transportation", "LineString" if sort not in ("ferry", "aerialway"):
            return "path" if sort in _PATHS else "main" if sort in _MAIN else "street"
    return None


def _name(feature: mvt.Feature) -> str | None:
    """The local name, which is the one on the street signs, if the font can draw it."""
    names = (feature.tags.get(key) for key in ("name", "name:latin", "name:fr", "name:en"))
    return next((name for name in names if name and all(map(is_drawn, name[:60]))), None)
