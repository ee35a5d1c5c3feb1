"""Where a tree's boxes, lines and words go, in pixels.

Single children stack under the root. The first box with several has them side by side, in as many
rows as need be, and whatever lies below each of those is indented under it.
"""

import io
from dataclasses import dataclass, field
from functools import lru_cache

from PIL import ImageFont

from fieldapp.doctrine.trees import Tree
from fieldapp.drawing import fonts

SIZE = 30
_LEADING = 37
_PAD = 10
_COLUMN, _GAP, _INDENT, _MARGIN = 420, 24, 30, 30
_WRAPPED = 3  # lines, for each of a box's own
_Point = tuple[float, float]


@lru_cache(maxsize=4)
def font(bold: bool, scale: float = 1) -> ImageFont.FreeTypeFont:
    content = (fonts.BOLD if bold else fonts.REGULAR).read_bytes()
    return ImageFont.truetype(
        io.BytesIO(content), SIZE * scale, layout_engine=ImageFont.Layout.BASIC
    )


@lru_cache(maxsize=1024)
def _advance(letter: str, bold: bool) -> float:
    return font(bold).getlength(letter)


def _wrapped(text: str, width: float, bold: bool) -> list[str]:
    """Broken at spaces if it can be, and ending in an ellipsis if it is too long."""
    lines: list[str] = []
    while text and len(lines) < _WRAPPED:
        end, used = 0, 0.0
        while end < len(text) and (used := used + _advance(text[end], bold)) <= width:
            end += 1
        if end < len(text) and len(lines) == _WRAPPED - 1:
            return [*lines, text[: max(end - 2, 1)] + "…"]
        if end < len(text) and (space := text.rfind(" ", 0, end + 1)) > end // 5:
            end = space
        lines.append(text[: max(end, 1)])
        text = text[max(end, 1) :].lstrip()
    return lines


@dataclass
class Layout:
    width: float
    height: float = 0
    boxes: list[tuple[float, float, float, float, bool]] = field(default_factory=list)  # is a leaf
    lines: list[list[_Point]] = field(default_factory=list)
    words: list[tuple[_Point, str, str]] = field(default_factory=list)  # "title", "text" or "link"

    def _write(self, text: str, x: float, y: float, width: float, role: str) -> float:
        for line in _wrapped(text, width, role != "text"):
            self.words.append(((x, y), line, role))
            y += _LEADING
        return y

    def _box(self, tree: Tree, x: float, y: float, width: float) -> float:
        bottom = y + _PAD
        for index, line in enumerate(tree["lines"]):
            role = "text" if index else "title"
            bottom = self._write(line, x + _PAD, bottom, width - 2 * _PAD, role)
        self.boxes.append((x, y, x + width, bottom + _PAD, not tree["children"]))
        return bottom + _PAD

    def _link(self, tree: Tree, x: float, y: float, width: float) -> float:
        """Write its label, and return where its box starts."""
        return max(self._write(tree["link"], x, y + 6, width, "link") + 4, y + 2 * _PAD)

    def _hung(self, tree: Tree, x: float, y: float, stem: float) -> float:
        """A box under the end of a vertical line."""
        top = self._link(tree, stem + _PAD, y, x + _COLUMN - stem - _PAD)
        self.lines.append([(stem, y), (stem, top)])
        return top

    def _branch(self, tree: Tree, x: float, y: float, width: float) -> float:
        start = y = self._box(tree, x, y, width)
        stem, left = x + _INDENT / 2, x + _INDENT
        for child in tree["children"]:
            top = self._link(child, left, y, width - _INDENT)
            self.lines.append([(stem, start), (stem, top + SIZE), (left, top + SIZE)])
            y = self._branch(child, left, top, width - _INDENT)
        return y

    def _rows(self, children: list[Tree], y: float, columns: int) -> float:
        middle, first = self.width / 2, y + _GAP
        self.lines.append([(middle, y), (middle, first)])
        left = (self.width - columns * (_COLUMN + _GAP) + _GAP) / 2
        for start in range(0, len(children), columns):
            bus, row = y + _GAP, children[start : start + columns]
            xs = [left + index * (_COLUMN + _GAP) for index in range(len(row))]
            trunk = left - _GAP / 2 if len(children) > columns else left + _INDENT
            end = max(xs[-1] + _INDENT, 0 if start else middle)
            self.lines.append([(trunk, first), (trunk, bus), (end, bus)])
            y = max(
                self._branch(child, x, self._hung(child, x, bus, x + _INDENT), _COLUMN)
                for child, x in zip(row, xs, strict=True)
            )
        return y

    def place(self, tree: Tree, columns: int) -> "Layout":
        x = (self.width - _COLUMN) / 2
        y = self._box(tree, x, _PAD, _COLUMN)
        while len(tree["children"]) == 1:
            [tree] = tree["children"]
            y = self._box(tree, x, self._hung(tree, x + _COLUMN / 2, y, self.width / 2), _COLUMN)
        self.height = self._rows(tree["children"], y, columns) if tree["children"] else y
        self.height += _PAD
        return self


def lay_out(tree: Tree, shape: float) -> Layout:
    """The columns that give the largest words in a frame whose height is `shape` of its width."""
    fork = tree
    while len(fork["children"]) == 1:
        [fork] = fork["children"]
    # Never narrower than three columns, so that a small tree is not blown up to fill a page.
    count = max(len(fork["children"]), 1)
    tried = (
        Layout(max(columns, 3) * (_COLUMN + _GAP) + _MARGIN).place(tree, columns)
        for columns in range(min(count, 3), min(count, 8) + 1)
    )
    return min(tried, key=lambda each: max(each.width, each.height / shape))
