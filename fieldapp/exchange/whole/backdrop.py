"""The active basemap around an incident, as one picture."""

import base64
import io

from fieldapp.journal.entry import Values
from fieldapp.maps.basemaps import Basemap
from fieldapp.maps.paper import backdrop, ground
from fieldapp.maps.paper.canvas import Canvas
from fieldapp.maps.paper.viewport import Extent, Viewport

_SIZE = (420, 420)  # millimetres, as if printed
_FILLED = (300, 300)  # by the incident: the rest is its surroundings
_PIXELS_PER_MM = 7


def picture(extent: Extent, basemap: Basemap) -> Values:
    view = Viewport(extent.centre, _SIZE, extent.scale(_FILLED))
    canvas = Canvas(_SIZE, _PIXELS_PER_MM)
    names, damaged = backdrop.paint(canvas, view, basemap)
    ground.write_names(canvas, names)
    output = io.BytesIO()
    canvas.image.save(output, "JPEG", quality=80)
    (west, north), (_east, south) = view.position((0, 0)), view.position(_SIZE)
    return {
        "picture": f"data:image/jpeg;base64,{base64.b64encode(output.getvalue()).decode()}",
        "bounds": [[south, west], [north, west + 360 * _SIZE[0] / view.world[0]]],
        "damaged": damaged,
    }
