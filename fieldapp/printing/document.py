"""Writing forms, sheet by sheet, into one PDF."""

import io
import threading
from collections.abc import Sequence
from dataclasses import replace

from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from fieldapp.doctrine.text import clean
from fieldapp.forms.sheet import Page
from fieldapp.language import language
from fieldapp.printing import fields, flow, frame, text
from fieldapp.printing.rows import Row, height_of

_REDUCTIONS = (0.97, 0.94, 0.91)
# Embedding a font moves a read position that every document shares.
_EMBEDDING = threading.Lock()


def write(pages: Sequence[Page]) -> bytes:
    output = io.BytesIO()
    canvas = Canvas(output, A4, initialFontName=text.REGULAR, lang=language(), pageCompression=1)
    canvas.setTitle(clean(frame.title(pages[0])))
    canvas.setSubject(clean(pages[0].subject))
    canvas.setAuthor("")
    canvas.setCreator("fieldapp")
    for index, page in enumerate(pages):
        if len(pages) > 1:
            canvas.bookmarkPage(f"form-{index}")
            canvas.addOutlineEntry(clean(frame.title(page)), f"form-{index}")
        _draw(canvas, page)
    with _EMBEDDING:
        canvas.save()
    return output.getvalue()


def _draw(canvas: Canvas, page: Page) -> None:
    size = landscape(A4) if page.form.landscape else A4
    scale, sheets = _sheets(page, size[0] - 2 * frame.SIDE, size[1] - frame.TOP - frame.BOTTOM)
    for number, sheet in enumerate(sheets, 1):
        canvas.setPageSize(size)
        canvas.setStrokeGray(0.25)
        canvas.saveState()
        canvas.scale(scale, scale)
        top = (size[1] - frame.TOP) / scale
        for row in sheet:
            row.draw(canvas, frame.SIDE / scale, top)
            top -= row.height
        canvas.restoreState()
        frame.draw_margins(canvas, page, size, number, len(sheets))
        canvas.showPage()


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
