"""The area that an incident suggests for its basemap."""

import math

from fieldapp.doctrine import geometry
from fieldapp.journal.state import State
from fieldapp.maps.basemaps.fetch_area import Box
from fieldapp.operations import places, sectors

_MARGIN = 2000  # metres, for the ways in and for worksites still to be found


def suggestion(state: State) -> tuple[tuple[float, float], int] | None:
    """A centre, and a radius in kilometres that holds all that has a position."""
    points = [
        tuple(row)
        for row in state.rows("SELECT lon, lat FROM worksites WHERE withdrawn = 0 AND lat NOTNULL")
    ]
    shapes = [each.get("outline") for each in sectors.every(state)]
    shapes += [each["geometry"] for each in places.every(state)]
    points += [tuple(vertex) for shape in shapes if shape for vertex in geometry.vertices(shape)]
    if not points:
        return None
    lons, lats = [point[0] for point in points], [point[1] for point in points]
    box = Box(min(lons), min(lats), max(lons), max(lats))
    return box.centre, math.ceil((max(box.sides) / 2 + _MARGIN) / 1000)
