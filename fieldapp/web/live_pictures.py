"""Drawing the map or the sketch that a draft shows, which operations cannot do themselves."""

from dataclasses import replace

from fieldapp.drawing.sketch import png as sketch_png
from fieldapp.forms import pictures
from fieldapp.forms.sheet import Page
from fieldapp.operations import sectors, sketches
from fieldapp.operations.documents import Document
from fieldapp.web import current


def png(source: str) -> bytes | None:
    state, now = current.state(), current.moment().now
    if source != pictures.MAP:
        return sketch_png(sketches.scene(state, sketches.get(state, source), now))
    from fieldapp.maps import basemaps, paper

    return paper.report_png(state, sectors.WHOLE_INCIDENT, basemaps.active(current.folder()), now)


def drawn(document: Document) -> dict[str, bytes]:
    """By source."""
    sources = pictures.live(document.form, document.values).values()
    return {source: content for source in sources if (content := png(source))}


def page(document: Document) -> Page:
    """Its page, ready to print."""
    plain, contents = document.page, drawn(document)
    shown = pictures.live(document.form, document.values)
    printed = {key: {"png": contents.get(source)} for key, source in shown.items()}
    return replace(plain, values={**plain.values, **printed})
