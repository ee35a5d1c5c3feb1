"""A building's outline laid on a sketch's sheet, north up."""

import math
from typing import Any

from fieldapp.doctrine import measures
from fieldapp.doctrine.geometry import Geometry, parts
from fieldapp.doctrine.sketch import SIDE

_SPAN = 640  # leaves room round the building for debris and labels
_LONGEST_BAR = 250


def laid_out(outline: Geometry) -> dict[str, Any] | None:
    """`rings` in sheet units, and a scale bar that is `bar` units for `metres`."""
    rings = [ring for polygon in parts(outline, "Polygon") for ring in polygon]
    if not rings:
        return None
    west, south, east, north = measures.bounds([{"type": "Polygon", "coordinates": rings}])
    lon, lat = (west + east) / 2, (south + north) / 2
    northwards, eastwards = measures.metres_per_degree(lat)
    per_metre = _SPAN / max((east - west) * eastwards, (north - south) * northwards, 4)
    power = 10 ** math.floor(math.log10(_LONGEST_BAR / per_metre))
    metres = max(n * power for n in (1, 2, 5) if n == 1 or n * power * per_metre <= _LONGEST_BAR)

    def on_sheet(vertex: Any) -> list[int]:
        x, y = (vertex[0] - lon) * eastwards, (lat - vertex[1]) * northwards
        return [round(SIDE / 2 + x * per_metre), round(SIDE / 2 + y * per_metre)]

    drawn = [[on_sheet(vertex) for vertex in ring] for ring in rings]
    return {"rings": drawn, "metres": metres, "bar": round(metres * per_metre)}
