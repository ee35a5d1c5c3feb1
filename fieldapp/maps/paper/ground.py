"""Streets, buildings, water and their names, whether from a vector basemap or a reference layer."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fieldapp.doctrine import geometry
from fieldapp.journal.entry import Values
from fieldapp.maps.paper import clipping
from fieldapp.maps.paper.canvas import Canvas, around
from fieldapp.maps.paper.clipping import Path
from fieldapp.maps.paper.lettering import MUTED, WHITE, Style, printable
from fieldapp.maps.paper.viewport import Point, Viewport

BUILDING, WALL, KERB = "#e4dfd5", "#a79e8e", "#b4b9c0"
# In the order they are painted. Pale, so that symbols stand out in black and white.
_FILLS = {"park": "#e6f1de", "water": "#d3e6f5", "street": WHITE, "building": BUILDING}
_STREET_METRES = {"street": 6, "main": 10}
_NAME = Style(2.2, colour=MUTED)
_NAMES_TRIED = 1500
_SAME_NAME_APART = 90


class Shape(NamedTuple):
    kind: str  # park, water, path, street, main, building or other
    form: str  # Point, LineString or Polygon
    paths: list[Path]


class Name(NamedTuple):
    text: str
    path: Path  # one point, or the line to write along


def layer_shapes(view: Viewport, features: Iterable[Values]) -> tuple[list[Shape], list[Name]]:
    shapes, names = [], []
    for feature in features:
        properties = feature.get("properties") or {}
        kind = str(properties.get("kind"))
        for form, paths in _parts(view, feature.get("geometry")):
            left, top, right, bottom = clipping.bounds(paths[0])
            if min(right, bottom) < 0 or left > view.size[0] or top > view.size[1]:
                continue
            shapes.append(Shape(kind if kind in _FILLS else "other", form, paths))
            if properties.get("name") and form != "Polygon":
                names.append(Name(str(properties["name"]), paths[0]))
    return shapes, names


def _parts(view: Viewport, shape: Values | None) -> Iterator[tuple[str, list[Path]]]:
    if shape:
        for point in geometry.parts(shape, "Point"):
            yield "Point", [[view.place(point)]]
        for line in geometry.parts(shape, "LineString"):
            yield "LineString", [view.path(line)]
        for rings in geometry.parts(shape, "Polygon"):
            yield "Polygon", [view.path(ring) for ring in rings]


def paint(canvas: Canvas, view: Viewport, shapes: list[Shape]) -> None:
    def paths(kind: str, form: str) -> list[Path]:
        return [p for each in shapes if each[:2] == (kind, form) for p in each.paths]

    for kind, colour in _FILLS.items():
        if kind == "building":
            _streets(canvas, view, {each: paths(each, "LineString") for each in _STREET_METRES})
        for shape in shapes:
            if shape[:2] == (kind, "Polygon"):
                canvas.fill(shape.paths, colour)
        for path in paths(kind, "LineString") if kind != "street" else ():
            canvas.line(path, colour, 0.8)
    for path in paths("path", "LineString"):
        canvas.line(path, KERB, 0.15, (0.8, 0.5))
    for path in paths("building", "Polygon") if view.scale <= 10_000 else ():
        canvas.line(path, WALL, 0.1)
    for path in paths("other", "Polygon") + paths("other", "LineString"):
        canvas.line(path, WALL, 0.2)
    for shape in shapes:
        for path in shape.paths if shape.form == "Point" else ():
            if view.shows(path[0]):
                canvas.disc(path[0], 0.4, KERB, KERB, 0.1)


def _streets(canvas: Canvas, view: Viewport, streets: dict[str, list[Path]]) -> None:
    """All the kerbs, then all the roadways, so that crossings are open."""
    for colour, kerb in ((KERB, 0.3), (WHITE, 0)):
        for kind, paths in streets.items():
            width = min(_STREET_METRES[kind] * 1000 / view.scale, 6)
            for path in paths if kerb or width > 0.3 else ():
                canvas.line(path, colour, width + kerb if width > 0.3 else 0.2)


def write_names(canvas: Canvas, names: list[Name]) -> None:
    """Wherever there is room left."""
    written: dict[str, list[Point]] = {}
    visible = [
        (name.text, piece)
        for name in names
        for piece in clipping.cut_line(name.path, (0, 0, *canvas.size)) or [name.path[:1]]
        if 0 <= piece[0][0] <= canvas.size[0] + 0.01 and 0 <= piece[0][1] <= canvas.size[1] + 0.01
    ]
    visible.sort(key=lambda each: (len(each[1]) > 1, -math.dist(each[1][0], each[1][-1])))
    for words, path in visible[:_NAMES_TRIED]:
        text, others = printable(words), written.setdefault(words, [])
        width = _NAME.width(text) + 1
        for start, end in _stretches(path, width):
            middle = clipping.between(start, end, 0.5)
            if any(math.dist(middle, other) < _SAME_NAME_APART for other in others):
                continue
            steps = max(1, int(width / 1.5))
            spots = (clipping.between(start, end, step / steps) for step in range(steps + 1))
            if canvas.claim(*(around(spot, 2.4, 2.4) for spot in spots)):
                left, right = sorted((start, end))
                angle = math.atan2(right[1] - left[1], right[0] - left[0])
                canvas.write_turned(middle, text, _NAME, angle)
                others.append(middle)


def _stretches(path: Path, length: float) -> list[tuple[Point, Point]]:
    """Nearly straight stretches of this length, the most central first."""
    if len(path) == 1:
        x, y = path[0]
        return [((x - length / 2, y + down), (x + length / 2, y + down)) for down in (-2, 2)]
    found = [
        (piece[0], piece[-1])
        for lead in clipping.dashes(path, length * 1.25, 0.01)
        for piece in [next(clipping.dashes(lead[::-1], length, length))]
        if math.dist(piece[0], piece[-1]) > length * 0.97
    ]
    return sorted(found, key=lambda each: abs(found.index(each) - len(found) // 2))
