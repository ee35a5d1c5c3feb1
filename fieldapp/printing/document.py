"""Writing sheets into one PDF."""

import io
import threading
from collections.abc import Sequence

from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from fieldapp.doctrine.text import clean
from fieldapp.forms.sheet import Page
from fieldapp.language import language
from fieldapp.printing import frame, text
from fieldapp.printing.layout import Bookmark, Leaf, leaves

# Embedding a font moves a read position that every document shares.
EMBEDDING = threading.Lock()


def write(pages: Sequence[Page]) -> bytes:
    """Forms one after the other, each with its own page numbers."""
    every: list[Leaf] = []
    for page in pages:
        first, *rest = leaves(page)
        marks = [Bookmark(frame.title(page))] if len(pages) > 1 else []
        every += [first._replace(bookmarks=marks), *rest]
    return write_leaves(every)


def write_leaves(every: Sequence[Leaf]) -> bytes:
    output = io.BytesIO()
    canvas = Canvas(output, A4, initialFontName=text.REGULAR, lang=language(), pageCompression=1)
    canvas.setTitle(clean(frame.title(every[0].page)))
    canvas.setSubject(clean(every[0].page.subject))
    canvas.setAuthor("")
    canvas.setCreator("fieldapp")
    level = -1
    for index, leaf in enumerate(every):
        canvas.setPageSize(leaf.size)
        for place, mark in enumerate(leaf.bookmarks):
            level = min(mark.level, level + 1)  # an empty part leaves no bookmark to hang from
            canvas.bookmarkPage(f"sheet-{index}-{place}")
            canvas.addOutlineEntry(clean(mark.title), f"sheet-{index}-{place}", level)
        _draw(canvas, leaf)
    with EMBEDDING:
        canvas.save()
    return output.getvalue()


def _draw(canvas: Canvas, leaf: Leaf) -> None:
    canvas.setStrokeGray(0.25)
    canvas.saveState()
    canvas.scale(leaf.scale, leaf.scale)
    top = (leaf.size[1] - frame.TOP) / leaf.scale
    for row in leaf.rows:
        row.draw(canvas, frame.SIDE / leaf.scale, top)
        top -= row.height
    canvas.restoreState()
    frame.draw_margins(canvas, leaf.page, leaf.size, leaf.number, leaf.total)
    if leaf.binder:
        frame.draw_binder(canvas, leaf.binder)
    canvas.showPage()
