"""The shapes of a sketch, on a square sheet whose origin is its top left corner."""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from fieldapp.doctrine.sketch_figures import Figure, Point
from fieldapp.language import _
from fieldapp.refusal import Refusal

Shape = dict[str, Any]

SIDE = 1000
GRID = 50
STROKE = 6
COLOURS = {"black": "#111111", "red": "#c0142b", "blue": "#12529e"}
SHAPE_LIMIT = 1000
POINT_LIMIT = 500
TEXT_LIMIT = 80
SIZES = (30, 800)
LETTERS = 0.3  # a label's font size, for a size of 1
ARROW_HEAD = [(-30, -16), (0, 0), (-30, 16)]
GRID_PEN = (1, "#d3dce6")
FOOTPRINT_PEN = (9, "#7c8898")
HALO = 5  # the white that is added round a stroke on a photo

_COMMON = {"type", "points", "z"}
# For each type: the fewest and most points, and its own keys.
_TYPES = {
    "free": (2, POINT_LIMIT, {"colour"}),
    "line": (2, 2, {"colour"}),
    "box": (2, 2, {"colour"}),
    "arrow": (2, 2, {"colour"}),
    "text": (1, 1, {"colour", "text", "size", "angle"}),
    "stamp": (1, 1, {"figure", "size", "angle"}),
}


@dataclass(frozen=True)
class Scene:
    """All that is needed to draw a sketch."""

    title: str
    code: str
    notes: list[str]  # the rest of the title block
    exercise: bool
    shapes: dict[str, Shape]  # from the bottom up
    figures: dict[str, Figure]  # what the stamps stand for now
    rings: list[list[Point]]  # the footprint
    fixtures: list[Shape]  # its north arrow and scale
    photo: bytes | None = None


def conventions() -> dict[str, object]:
    """What the editor needs to draw as Pillow does, and to stay within the limits."""
    return {
        "side": SIDE,
        "grid": GRID,
        "stroke": STROKE,
        "halo": HALO,
        "colours": COLOURS,
        "letters": LETTERS,
        "arrowHead": ARROW_HEAD,
        "gridPen": GRID_PEN,
        "footprintPen": FOOTPRINT_PEN,
        "sizes": SIZES,
        "pointLimit": POINT_LIMIT,
        "textLimit": TEXT_LIMIT,
    }


def as_shown(shapes: Iterable[Shape], figures: Mapping[str, Figure]) -> list[Shape]:
    """A V lies above the rest and within the sheet: with a line hidden, it would say "all out"."""
    under, over = [], []
    for shape in shapes:
        figure = figures.get(shape.get("figure", ""))
        if figure and "reach" in figure:
            over.append(_kept_whole(shape, *figure["reach"]))
        else:
            under.append(shape)
    return under + over


def _kept_whole(shape: Shape, sideways: float, up: float, down: float) -> Shape:
    zoom = min(shape["size"] / 100, SIDE / (up + down), SIDE / (2 * sideways))
    [(x, y)] = shape["points"]
    x = min(max(x, sideways * zoom), SIDE - sideways * zoom)
    y = min(max(y, up * zoom), SIDE - down * zoom)
    return shape | {"points": [[x, y]], "size": zoom * 100, "angle": 0}


def read_shape(text: str) -> object:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise _damaged("JSON") from None


def checked(changes: object) -> dict[str, Shape | None]:
    """Shapes by id, with None for those that are erased."""
    if not isinstance(changes, dict):
        raise _damaged("shapes")
    refuse_too_many(len(changes))
    for shape_id, shape in changes.items():
        if not re.fullmatch("[0-9a-f]{8,32}", shape_id):
            raise _damaged("id")
        if shape is not None:
            _check(shape)
    return changes


def refuse_too_many(count: int) -> None:
    if count > SHAPE_LIMIT:
        raise Refusal(_("A sketch holds at most %(limit)s shapes.", limit=SHAPE_LIMIT))


def _check(shape: Any) -> None:
    kind = shape.get("type") if isinstance(shape, dict) else None
    if not isinstance(kind, str) or kind not in _TYPES:
        raise _damaged("type")
    fewest, most, own = _TYPES[kind]
    if odd := shape.keys() ^ (_COMMON | own):
        raise _damaged(ascii(min(odd)[:20]))
    points = shape["points"]
    if not isinstance(points, list) or not fewest <= len(points) <= most:
        raise _damaged(f"points: {fewest}…{most}")
    if not all(map(_is_point, points)):
        raise _damaged(f"x, y: 0…{SIDE}")
    for key, (low, high) in {"z": (0, 10**9), "size": SIZES, "angle": (0, 359)}.items():
        if key in shape and not _within(shape[key], low, high):
            raise _damaged(f"{key}: {low}…{high}")
    if "colour" in shape and shape["colour"] not in tuple(COLOURS):
        raise _damaged("colour")
    if "figure" in shape and not isinstance(shape["figure"], str):
        raise _damaged("figure")
    if "text" in shape and not _is_label(shape["text"]):
        raise Refusal(_("A label is one line of 1 to %(limit)s characters.", limit=TEXT_LIMIT))


def _is_label(text: object) -> bool:
    one_line = f"[^\\x00-\\x1f\\ud800-\\udfff]{{1,{TEXT_LIMIT}}}"
    return isinstance(text, str) and bool(text.strip() and re.fullmatch(one_line, text))


def _is_point(point: object) -> bool:
    return isinstance(point, list) and len(point) == 2 and all(_within(n, 0, SIDE) for n in point)


def _within(value: object, low: int, high: int) -> bool:
    return type(value) is int and low <= value <= high


def _damaged(cause: str) -> Refusal:
    return Refusal(_("A shape of this sketch is not valid (%(cause)s).", cause=cause))
