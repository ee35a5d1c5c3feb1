"""A printed form is a stack of rows of cells. A cell is a stack of items. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Protocol

from reportlab.pdfgen.canvas import Canvas

PAD_X, PAD_Y = 4, 2.5


class Item(Protocol):
    """What a page break never cuts: a line of text, a picture. It must be shorter than a sheet."""

    @property
    def height(self) -> float: ...

    def draw(self, canvas: Canvas, left: float, top: float) -> None: ...


@dataclass(frozen=True)
class Cell:
    width: float
    items: Sequence[Item] = ()
    shade: float | None = None  # 0 is black, 1 white
    border: float = 0.5
    centred: bool = False  # from top to bottom
    resumed: Sequence[Item] = ()  # heads what is left of the cell after a page break

    @cached_property
    def height(self) -> float:
        return sum(item.height for item in self.items) + 2 * PAD_Y

    def split(self, height: float) -> tuple["Cell", "Cell"]:
        room, count = height - 2 * PAD_Y, 0
        while count < len(self.items) and (room := room - self.items[count].height) >= 0:
            count += 1
        rest = self.items[count:]
        resumed = self.resumed if rest and count else ()
        return replace(self, items=self.items[:count]), replace(self, items=[*resumed, *rest])

    def draw(self, canvas: Canvas, left: float, top: float, height: float) -> None:
        if self.shade is not None:
            canvas.setFillGray(self.shade)
        if self.border or self.shade is not None:
            canvas.setLineWidth(self.border)
            stroke, fill = bool(self.border), self.shade is not None
            canvas.rect(left, top - height, self.width, height, stroke, fill)
        top -= PAD_Y + ((height - self.height) / 2 if self.centred else 0)
        for item in self.items:
            item.draw(canvas, left + PAD_X, top)
            top -= item.height


@dataclass(frozen=True)
class Row:
    cells: Sequence[Cell]
    least: float = 0  # height
    gap: float = 0  # above it
    keep: bool = False  # on the same sheet as the next row
    heads: Sequence["Row"] = ()  # repeated above it when it opens a sheet
    spare: Literal["stretch", "repeat"] | None = None  # how it takes up room left on a blank form

    @cached_property
    def height(self) -> float:
        return self.gap + max(self.least, *(cell.height for cell in self.cells))

    def split(self, height: float) -> tuple["Row", "Row"]:
        """As much as fits in `height`, and the rest."""
        first, rest = zip(*(cell.split(height - self.gap) for cell in self.cells), strict=True)
        return replace(self, cells=first, least=0), replace(self, cells=rest, least=0, gap=0)

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        for cell in self.cells:
            cell.draw(canvas, left, top - self.gap, self.height - self.gap)
            left += cell.width


def inside(width: float) -> float:
    """The room for text in a cell."""
    return width - 2 * PAD_X


def height_of(rows: Sequence[Row]) -> float:
    return sum(row.height for row in rows)
