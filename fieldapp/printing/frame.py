"""What surrounds a form's fields: its heading, notice and footnote, and each sheet's margins."""

from reportlab.pdfgen.canvas import Canvas

from fieldapp.doctrine.triage import EDITIONS
from fieldapp.forms.sheet import Page
from fieldapp.language import _
from fieldapp.printing import text
from fieldapp.printing.rows import PAD_X, Cell, Row, inside
from fieldapp.printing.text import Line, Run

SIDE, TOP, BOTTOM = 32, 38, 40  # margins
_EXERCISE = "EXERCISE / EXERCICE"  # both, whoever picks the sheet up
_STAMP = text.Style(text.BOLD, 9, grey=1)


def title(page: Page) -> str:
    return " · ".join(filter(None, (str(page.form.title), page.subject, page.incident)))


def opening(page: Page, width: float) -> list[Row]:
    left, right = width * 2 / 3, width / 3
    names = text.lines(str(page.form.title), text.TITLE, inside(left))
    names += text.lines(page.subject, text.SUBJECT, inside(left))
    for edition in {field.edition for field in page.form.fields} & EDITIONS.keys():
        names += text.lines(EDITIONS[edition], text.LABEL, inside(left))
    incident = text.lines(_("Incident name"), text.LABEL, inside(right))
    incident += text.lines(page.incident, text.FIGURE, inside(right))
    rows = [Row([Cell(left, names, border=1, centred=True), Cell(right, incident, border=1)], 34)]
    if page.notice:
        notice = text.led("⚠", text.FIGURE, page.notice, text.FIGURE, inside(width))
        rows.append(Row([Cell(width, notice, border=1.5, centred=True)], least=20, gap=5))
    return rows


def closing(page: Page, width: float) -> list[Row]:
    lines = text.lines(str(page.form.footnote), text.NOTE, inside(width))
    return [Row([Cell(width, lines, border=0)], gap=2)] if lines else []


def draw_margins(
    canvas: Canvas, page: Page, size: tuple[float, float], number: int, count: int
) -> None:
    """A sheet found alone says what it belongs to, and whether it can be trusted."""
    width, top = size[0] - 2 * SIDE, size[1] - TOP + 18
    stamp = _STAMP.width(_EXERCISE) + 4 * PAD_X if page.exercise else 0
    if stamp:
        words = text.lines(_EXERCISE, _STAMP, inside(stamp), align=0.5)
        Cell(stamp, words, shade=0, centred=True).draw(canvas, SIDE + width - stamp, top, 14)
    if page.notice and number > 1:
        notice = text.shortened(f"⚠ {page.notice}", text.TICKED, width - stamp - PAD_X)
        Line([Run(0, notice, text.TICKED)], 14).draw(canvas, SIDE, top)
    folio = text.printable(
        f"{_zone(page)} · " + _("Page %(number)s/%(count)s", number=number, count=count)
    )
    start = width - text.LABEL.width(folio)
    name = text.shortened(title(page), text.LABEL, start - 4 * PAD_X)
    runs = [Run(0, name, text.LABEL), Run(start, folio, text.LABEL)]
    Line(runs, text.LABEL.leading).draw(canvas, SIDE, BOTTOM - 8)


def _zone(page: Page) -> str:
    """Paper that belongs to no incident may be filled in anywhere."""
    return _("Time zone: %(zone)s", zone=page.zone if page.values or page.incident else "_" * 18)


def draw_binder(canvas: Canvas, cover: Page) -> None:
    """Under the foot of a sheet, the document that its page number counts in."""
    name = " · ".join(filter(None, (str(cover.form.title), cover.subject)))
    runs = [Run(0, text.shortened(name, text.NUMBER, 400), text.NUMBER)]
    Line(runs, text.NUMBER.leading).draw(canvas, SIDE, BOTTOM - 17)
