"""A form laid out on sheets, ready to be drawn."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, landscape

from fieldapp.forms.sheet import Page
from fieldapp.printing import fields, flow, frame
from fieldapp.printing.rows import Row, height_of

_REDUCTIONS = (0.97, 0.94, 0.91)


class Bookmark(NamedTuple):
    title: str
    level: int = 0


class Leaf(NamedTuple):
    """One sheet of paper: the `number`th of `total`."""

    page: Page
    size: tuple[float, float]
    scale: float
    rows: Sequence[Row]
    number: int
    total: int
    bookmarks: Sequence[Bookmark] = ()
    binder: Page | None = None  # the cover of the document that it is bound into

    @property
    def fits(self) -> bool:
        return height_of(self.rows) * self.scale <= self.size[1] - frame.TOP - frame.BOTTOM


def leaves(page: Page) -> list[Leaf]:
    size = landscape(A4) if page.form.landscape else A4
    scale, sheets = _sheets(page, size[0] - 2 * frame.SIDE, size[1] - frame.TOP - frame.BOTTOM)
    return [
        Leaf(page, size, scale, rows, number, len(sheets)) for number, rows in enumerate(sheets, 1)
    ]


def _sheets(page: Page, width: float, height: float) -> tuple[float, list[list[Row]]]:
    """The rows of each sheet, and their scale: a filled form shrinks a little to fit on one."""
    sheets = flow.paginate(_rows(page, width), height)
    if not page.values:
        return 1, [flow.spread(sheet, height) for sheet in sheets]
    for scale in _REDUCTIONS if len(sheets) == 2 else ():
        rows = _rows(page, width / scale)
        if height_of(rows) * scale <= height:
            return scale, [rows]
    return 1, sheets


def _rows(page: Page, width: float) -> list[Row]:
    if len({field.edition for field in page.form.fields} - {""}) > 1:
        page = replace(page, form=page.form.fitted())  # two editions never share a sheet
    rows = frame.opening(page, width)
    for section in page.form.sections:
        rows += fields.section_rows(section, page, width)
    footnote = frame.closing(page, width)
    if footnote and rows[-1].height < flow.TALL:
        rows[-1] = replace(rows[-1], keep=True)
    return rows + footnote
