"""The V of a victim location, with its arrow and its lines."""

import math
from collections.abc import Sequence

from fieldapp.doctrine.marking import ARROWS, Line, VictimMark
from fieldapp.drawing.pen import BLACK, GREY, ORANGE, SIDE, Pen, Point, text_width

_MARGIN = 45
_ROOM = SIDE - 2 * _MARGIN
_GAP = 35
_LARGEST_TEXT = 290
_V_HEIGHTS = (760, 560, 400, 330, 290)  # by number of lines
_V_WIDTH = 0.92
_ARROW_LENGTH = 300


def paint(pen: Pen, mark: VictimMark, arrow: str | None = None) -> None:
    height = _V_HEIGHTS[min(len(mark.lines), len(_V_HEIGHTS) - 1)]
    if arrow in ARROWS:
        height = min(height, 560)
    top = _MARGIN if mark.lines else (SIDE - height) / 2
    middle = SIDE / 2
    if arrow in ARROWS:
        # The arrow stands on the side it points to; a wide V steps aside for it.
        side = -1 if arrow.endswith("w") else 1
        reach = height * _V_WIDTH / 2 + _GAP + _ARROW_LENGTH
        middle -= side * max(0, reach - _ROOM / 2)
        centre = (middle + side * (reach - _ARROW_LENGTH / 2), top + height / 2)
        pen.arrow(centre, _ARROW_LENGTH, arrow, ORANGE)
    _paint_v(pen, (middle, top), height)
    if mark.lines:
        _paint_lines(pen, mark.lines, middle, top + height + _GAP)


def _paint_v(pen: Pen, top_middle: Point, height: float) -> None:
    right = [(_V_WIDTH / 2 - 0.21, 0), (_V_WIDTH / 2, 0), (0.11, 1)]
    shape = [(0, 0.72), *right, *((-x, y) for x, y in reversed(right))]
    left, top = top_middle
    pen.polygon([(left + x * height, top + y * height) for x, y in shape], ORANGE)


def _paint_lines(pen: Pen, lines: Sequence[Line], middle: float, top: float) -> None:
    """One column, as on the wall, unless several make the letters much larger."""
    pitch = max(text_width(line.text) for line in lines) + 0.7

    def size_for(rows: int) -> float:
        across = _ROOM / (math.ceil(len(lines) / rows) * pitch)
        return min(_LARGEST_TEXT, (SIDE - _MARGIN - top) / rows, across)

    rows = len(lines) if len(lines) <= 6 else max(range(4, len(lines) + 1), key=size_for)
    size = size_for(rows)
    half = math.ceil(len(lines) / rows) * pitch * size / 2
    left = min(max(middle - half, _MARGIN), SIDE - _MARGIN - 2 * half)
    for index, line in enumerate(lines):
        column, row = divmod(index, rows)
        x, y = left + (column + 0.5) * pitch * size, top + (row + 0.5) * size
        pen.text((x, y), line.text, size, GREY if line.struck else BLACK)
        if line.struck:
            # Slanted, so that it is not taken for the hyphen.
            reach, rise = (text_width(line.text) / 2 + 0.17) * size, 0.2 * size
            pen.line([(x - reach, y + rise), (x + reach, y - rise)], 0.1 * size, ORANGE)
