"""What a stamp looks like, as data that the browser and Pillow both draw.

A figure is about 100 units wide, around (0, 0), with y downwards. Each of its parts is a `line`
through points, a polygon to `fill`, or a `text` centred `at` a point. The shapes of the damage
symbols are fieldapp's own.
"""

import math
from collections.abc import Sequence
from typing import Any, NotRequired, TypedDict

from fieldapp.doctrine.marking import ARROWS, VictimMark
from fieldapp.language import N_, _

Point = tuple[float, float]
Part = dict[str, Any]
INK, ORANGE, GREY, WHITE = "#111111", "#c2410c", "#666666", "#ffffff"
RED = "#c0142b"


class Figure(TypedDict):
    name: str
    parts: list[Part]
    turns: bool
    reach: NotRequired[tuple[float, float, float]]  # sideways, up, down: never to be cut off


def _line(*points: Point, colour: str = INK, width: float = 4) -> Part:
    return {"line": points, "colour": colour, "width": width}


def _fill(*points: Point, colour: str = INK) -> Part:
    return {"fill": points, "colour": colour}


def _text(text: str, x: float, y: float, size: float, colour: str = INK) -> Part:
    return {"text": text, "at": (x, y), "size": size, "colour": colour}


def _plate(*points: Point, colour: str = INK) -> list[Part]:
    return [_fill(*points, colour=WHITE), _line(*points, points[0], colour=colour)]


def _square(half: float) -> list[Part]:
    return _plate((-half, -half), (half, -half), (half, half), (-half, half))


def _debris(*places: Point) -> list[Part]:
    return [*_square(23), *(_fill((x - 9, y + 8), (x, y - 9), (x + 9, y + 8)) for x, y in places)]


_EAST = [(40, y) for y in (-22, 0, 22)]
_WEST = [(-40, y) for y in (-22, 0, 22)]
_ENDS = [(x, y) for x in (-22, 0, 22) for y in (-40, 40)]
SYMBOLS = {
    "light": (N_("Light damage"), [*_square(40), _line((-40, 40), (40, -40))]),
    "partial": (N_("Partly collapsed"), [*_square(40), _fill((-40, 40), (40, -40), (40, 40))]),
    "total": (
        N_("Totally collapsed"),
        [*_square(40), _fill((-40, -40), (0, 0), (-40, 40)), _fill((40, -40), (0, 0), (40, 40))],
    ),
    "cracked": (
        N_("Cracked walls"),
        [*_square(40), _line((8, -40), (-14, -16), (14, -2), (-12, 18), (4, 40), width=6)],
    ),
    "debris-around": (N_("Debris all round"), _debris(*_EAST, *_WEST, *_ENDS)),
    "debris-part": (N_("Debris on one part"), _debris(*_EAST)),
    "debris-sides": (N_("Debris on both sides"), _debris(*_EAST, *_WEST)),
    "north": (
        N_("North arrow"),
        [
            *_plate((0, -20), (22, 48), (0, 32), (-22, 48)),
            _fill((0, -20), (22, 48), (0, 32)),
            _text("N", 0, -38, 30),
        ],
    ),
}


def symbols() -> dict[str, Figure]:
    return {key: Figure(name=_(n), parts=parts, turns=True) for key, (n, parts) in SYMBOLS.items()}


def victim(name: str, mark: VictimMark, arrow: str | None = None) -> Figure:
    """The V with its name above and its lines below. Only the last struck lines are kept."""
    shape = [(0, 0), (15, -40), (30, -40), (8, 16), (-8, 16), (-30, -40), (-15, -40)]
    parts = [_text(name, 0, -54, 20), _fill(*shape, colour=ORANGE)]
    old = [index for index, line in enumerate(mark.lines) if line.struck][:-3]
    for row, line in enumerate(each for n, each in enumerate(mark.lines) if n not in old):
        y = 35 + 29 * row
        parts.append(_text(line.text, 0, y, 28, GREY if line.struck else INK))
        if line.struck:
            parts.append(_line((-30, y + 6), (30, y - 6), colour=ORANGE, width=3))
    if arrow in ARROWS:
        angle = (ARROWS.index(arrow) - 2) * 45
        outline = [(-16, 4), (2, 4), (2, 11), (17, 0), (2, -11), (2, -4), (-16, -4)]
        centre = (-48 if arrow.endswith("w") else 48, -10)
        parts.append(_fill(*placed(outline, centre, 1, angle), colour=ORANGE))
    down = 21 + 29 * (len(mark.lines) - len(old))
    return Figure(name=name, parts=parts, turns=False, reach=(max(66, 8 * len(name)), 66, down))


def site(code: str, crews: Sequence[str]) -> Figure:
    half = max(9.5 * len(code), *(6.2 * len(each) for each in [*crews, "    "])) + 10
    bottom = 4 + 22 * len(crews)
    parts = _plate((-half, -34), (half, -34), (half, bottom), (-half, bottom), colour=ORANGE)
    parts += [_text(each, 0, 11 + 22 * row, 17) for row, each in enumerate(crews)]
    return Figure(name=code, parts=[*parts, _text(code, 0, -15, 26)], turns=False)


def clearance(letter: str, team: str, day: str) -> Figure:
    parts = _plate((0, -50), (36, -14), (0, 22), (-36, -14), colour=ORANGE)
    parts += [_text(letter, 0, -14, 36), _text(team, 0, 35, 16), _text(day, 0, 54, 16)]
    return Figure(name=f"{letter} · {team}", parts=parts, turns=False)


def doubted(diamond: Figure) -> Figure:
    """A clearance mark that the counts contradict must not read as "nobody left"."""
    warning = _text(_("TO CHECK"), 0, -64, 24, RED)
    return Figure(name=diamond["name"], parts=[*diamond["parts"], warning], turns=False)


def scale(metres: float, size: float) -> Figure:
    """A bar that is `metres` long when stamped at `size`."""
    unit = 100 / size
    bar = _line((-50, -10 * unit), (-50, 0), (50, 0), (50, -10 * unit), width=4 * unit)
    name = f"{metres:g} m"
    return Figure(name=name, parts=[bar, _text(name, 0, -20 * unit, 26 * unit)], turns=False)


def placed(points: Sequence[Point], origin: Point, zoom: float, degrees: float) -> list[Point]:
    """Enlarged, turned clockwise, then moved to `origin`."""
    cos, sin = math.cos(math.radians(degrees)) * zoom, math.sin(math.radians(degrees)) * zoom
    return [(origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos) for x, y in points]
