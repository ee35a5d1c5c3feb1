"""Maps for paper, drawn with Pillow."""

import io

from PIL import Image

from fieldapp.journal.state import Record, State
from fieldapp.maps.basemaps import Basemap
from fieldapp.maps.paper import scene, sheet

_IN_A_REPORT = (180, 200)  # millimetres
_IN_A_FILE = (180, 135)
_REPORT_PIXELS = 1400
_OVERSAMPLING = 2  # Pillow does not smooth the edges of shapes


def report_png(state: State, scope: str, basemap: Basemap | None, now: int) -> bytes | None:
    """A sector's map, or the whole incident's. None if nothing in it has a position."""
    shown = scene.of_scope(state, scope)
    if shown is None:
        return None
    pixels = _REPORT_PIXELS * _OVERSAMPLING
    return _png(sheet.draw(state, shown, basemap, now, _IN_A_REPORT, pixels).image)


def location_png(
    state: State,
    worksite: Record,
    basemap: Basemap | None,
    width: int = 1400,
    now: int | None = None,
) -> bytes | None:
    """A worksite, ringed, among its neighbours. None if it has no position."""
    shown = scene.of_worksite(state, worksite)
    if shown is None:
        return None
    return _png(sheet.draw(state, shown, basemap, now, _IN_A_FILE, width * _OVERSAMPLING).image)


def _png(image: Image.Image) -> bytes:
    """With a palette, since each issued report keeps its own for good."""
    output = io.BytesIO()
    image.reduce(_OVERSAMPLING).quantize(256, Image.Quantize.MAXCOVERAGE).save(output, "PNG")
    return output.getvalue()
