"""The box of a worksite: hazards above, code and levels inside, category and arrow below."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from fieldapp.doctrine.marking import ARROWS, WorksiteMark
from fieldapp.doctrine.text import clean
from fieldapp.drawing.pen import BLACK, CAPITAL, ORANGE, SIDE, Pen, text_width

_MIDDLE = SIDE / 2
_MARGIN = 30
_ROOM = SIDE - 2 * _MARGIN
_LEFT, _RIGHT = 85, SIDE - 85
_STROKE = 20
_PADDING = 40
_INSIDE = _RIGHT - _LEFT - 2 * _PADDING
_FOOT = 200  # for the category and the arrow
_LEADING = 1.2


class _Block(NamedTuple):
    lines: Sequence[str]
    size: float
    columns: int = 1

    @property
    def rows(self) -> int:
        return math.ceil(len(self.lines) / self.columns)

    @property
    def height(self) -> float:
        return self.rows * self.size * _LEADING

    def paint(self, pen: Pen, top: float, colour: str) -> None:
        for index, line in enumerate(self.lines):
            column, row = divmod(index, self.rows)
            x = _MIDDLE + (column - (self.columns - 1) / 2) * (_INSIDE + _PADDING) / self.columns
            pen.text((x, top + (row + 0.5) * self.size * _LEADING), line, self.size, colour)


def paint(pen: Pen, mark: WorksiteMark) -> None:
    foot = _FOOT if mark.letter or mark.arrow in ARROWS else 0
    hazards = _fitted([", ".join(mark.hazards)], _ROOM, 210, largest=90)
    above = hazards.height + _PADDING * 0.75 if hazards.lines else 0
    code = _single_lines([mark.code], max(200, 360 - 55 * len(mark.lines)))
    head = code.height + _PADDING / 2
    room = _ROOM - above - head - foot - 1.5 * _PADDING
    levels = _levels(mark.lines, room)
    body = max(levels.height, min(room, 70) if mark.finished else 0)
    box = head + (body + 1.5 * _PADDING if body else _PADDING / 2)

    top = (SIDE - above - box - foot) / 2
    hazards.paint(pen, top, BLACK)
    top += above
    bottom = top + box
    corners = [(_LEFT, top), (_RIGHT, top), (_RIGHT, bottom), (_LEFT, bottom), (_LEFT, top)]
    pen.line(corners, _STROKE, ORANGE)
    code.paint(pen, top + _PADDING / 2, BLACK)
    if mark.finished:
        pen.line([(_MARGIN, top + head), (SIDE - _MARGIN, top + head)], _STROKE * 1.3, ORANGE)
    levels.paint(pen, top + head + _PADDING * 0.75, BLACK)
    _paint_foot(pen, mark, bottom + _FOOT * 0.58)


def _paint_foot(pen: Pen, mark: WorksiteMark, y: float) -> None:
    if mark.letter:
        pen.text((_MIDDLE, y), mark.letter, _FOOT * 0.75 / CAPITAL, BLACK)
    if mark.arrow in ARROWS:
        side = -1 if mark.arrow.endswith("w") else 1
        pen.arrow((_MIDDLE + side * 290, y), _FOOT * 0.85, mark.arrow, ORANGE)


def _levels(lines: Sequence[str], height: float) -> _Block:
    """One level a line, as on the wall, unless columns or wrapping give much larger letters."""
    plain = _single_lines(lines, min(90 * _LEADING * len(lines), height))
    others = [_single_lines(lines, height, columns) for columns in (2, 3)]
    best = max(_fitted(lines, _INSIDE, height, largest=45), *others, key=lambda block: block.size)
    return plain if plain.size >= best.size * 0.8 else best


def _single_lines(texts: Sequence[str], height: float, columns: int = 1) -> _Block:
    block = _Block([" ".join(words) for words in map(_words, texts) if words], 1, columns)
    width = (_INSIDE + _PADDING) / columns - _PADDING
    widest = max(map(text_width, block.lines), default=0)
    return block._replace(size=min(width / (widest or 1), height / (block.height or 1)))


def _fitted(texts: Sequence[str], width: float, height: float, largest: float) -> _Block:
    """The largest letters at which the texts, wrapped, fit."""
    size = largest
    while True:
        block = _Block([line for text in texts for line in _wrapped(text, width / size)], size)
        if block.height <= height:
            return block
        size *= max(0.5, min(0.95, (height / block.height) ** 0.25))


def _wrapped(text: str, width: float) -> Iterator[str]:
    line, used = "", 0.0
    for word in _words(text):
        if line and used + sum(map(_letter_width, f" {word}")) > width:
            yield line
            line, used = "", 0
        for letter in f" {word}" if line else word:
            if line and used + _letter_width(letter) > width:
                yield line
                line, used = "", 0
            line, used = line + letter, used + _letter_width(letter)
    if line:
        yield line


def _words(text: str) -> list[str]:
    return clean(text).split()


_letter_width = lru_cache(maxsize=1024)(text_width)
