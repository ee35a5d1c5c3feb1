"""A sector's map on a sheet of its own, at a round scale."""

import io

from reportlab import rl_config
from reportlab.lib.pagesizes import A3, A4, landscape
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fieldapp.doctrine.text import clean
from fieldapp.journal.state import State
from fieldapp.language import _, language
from fieldapp.maps.basemaps import Basemap
from fieldapp.maps.paper import margins, scene, sheet
from fieldapp.operations import sectors
from fieldapp.printing import text
from fieldapp.printing.document import EMBEDDING
from fieldapp.printing.text import Line, Run
from fieldapp.refusal import Refusal

rl_config.useA85 = 0  # it is encoded in pure Python, which takes seconds here
PAPERS = {"a4": A4, "a3": A3}
_PIXELS_PER_MM = {"a4": 10, "a3": 8}  # about 250 and 200 dots per inch
_MARGIN = 9 * mm
_HEADING = 12 * mm


def render(state: State, scope: str, basemap: Basemap | None, now: int, paper: str) -> bytes:
    if paper not in PAPERS:
        raise Refusal(_("A map prints on A4 or A3."))
    shown = scene.of_scope(state, scope)
    if shown is None:
        raise Refusal(_("There is no map to print yet: place a worksite or draw a limit first."))
    across, down = shown.extent.size
    page = landscape(PAPERS[paper]) if across > down * 1.15 else PAPERS[paper]
    width, height = page[0] - 2 * _MARGIN, page[1] - 2 * _MARGIN - _HEADING
    pixels = round(width / mm * _PIXELS_PER_MM[paper])
    drawn = sheet.draw(state, shown, basemap, now, (width / mm, height / mm), pixels)

    output = io.BytesIO()
    canvas = Canvas(output, page, initialFontName=text.REGULAR, lang=language(), pageCompression=1)
    title, incident = sectors.scope_title(state, scope), state.incident["name"]
    canvas.setTitle(clean(f"{_('Map')} · {title} · {incident}"))
    canvas.setAuthor("")
    canvas.setCreator("fieldapp")
    canvas.setViewerPreference("PrintScaling", "None")
    canvas.drawImage(ImageReader(drawn.image), _MARGIN, _MARGIN, width, height)
    ratio = margins.spaced(drawn.view.scale)
    scale = _("1:%(ratio)s on %(paper)s at 100 %%", ratio=ratio, paper=paper.upper())
    exercise = "EXERCISE / EXERCICE" if state.incident["exercise"] else ""
    left, top = _MARGIN + margins.EDGE * mm, page[1] - _MARGIN
    room = page[0] - _MARGIN - left
    _line(title, text.TITLE, exercise, text.SUBJECT, room).draw(canvas, left, top)
    _line(incident, text.VALUE, scale, text.VALUE, room).draw(canvas, left, top - 19)
    with EMBEDDING:
        canvas.save()
    return output.getvalue()


def _line(left: str, style: text.Style, right: str, right_style: text.Style, width: float) -> Line:
    right = text.printable(right)
    start = width - right_style.width(right)
    words = text.shortened(left, style, start - 4 * mm)
    return Line([Run(0, words, style), Run(start, right, right_style)], style.leading)
