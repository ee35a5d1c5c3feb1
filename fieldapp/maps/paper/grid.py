"""The UTM grid, so that a position heard on the radio can be found on paper."""

import math
from typing import NamedTuple

from fieldapp.doctrine.grids import from_utm, utm_of
from fieldapp.language import _
from fieldapp.maps.paper import clipping
from fieldapp.maps.paper.clipping import Path
from fieldapp.maps.paper.viewport import Viewport

_CLOSEST_LINES = 25
_WIDEST_METRES = 400_000  # past this, one zone's grid would mislead
_STEPS = 6


class Line(NamedTuple):
    metres: int
    path: Path  # an easting runs from the top, a northing from the left


class Grid(NamedTuple):
    zone: str
    spacing: int
    eastings: list[Line]
    northings: list[Line]


def round_length(least: float) -> int:
    """The first of 1, 2, 5, 10, 20… that is at least this."""
    power: int = 10 ** max(0, math.floor(math.log10(least)))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= least)


def of(view: Viewport) -> Grid | None:
    width, height = view.size
    corners = [view.position((x, y)) for x in (0, width / 2, width) for y in (0, height)]
    too_wide = max(view.size) * view.scale / 1000 > _WIDEST_METRES
    if too_wide or not all(-79.5 < lat < 83.5 for _lon, lat in corners):
        return None
    lon, lat = view.position((width / 2, height / 2))
    zone, north, _easting, _northing = utm_of(lat, lon)
    spacing = round_length(_CLOSEST_LINES * view.scale / 1000)
    found = [utm_of(lat, lon, zone) for lon, lat in corners]
    # A sheet across the equator carries on its centre's northings.
    points = [(east, up + 10_000_000 * (side - north)) for _zone, side, east, up in found]
    west, south, east, top = clipping.bounds(points)

    def line(metres: int, start: tuple[float, float], end: tuple[float, float]) -> list[Line]:
        along = (clipping.between(start, end, step / _STEPS) for step in range(-1, _STEPS + 2))
        path = view.path(_position(zone, north, *point) for point in along)
        return [Line(metres, piece) for piece in clipping.cut_line(path, (0, 0, width, height))]

    def multiples(low: float, high: float) -> range:
        return range(math.ceil(low / spacing) * spacing, math.ceil(high), spacing)

    return Grid(
        _("%(zone)s north", zone=zone) if north else _("%(zone)s south", zone=zone),
        spacing,
        [each for x in multiples(west, east) for each in line(x, (x, top), (x, south))],
        [each for y in multiples(south, top) for each in line(y % 10**7, (west, y), (east, y))],
    )


def _position(zone: int, north: bool, easting: float, northing: float) -> tuple[float, float]:
    if not 0 <= northing <= 10**7:
        north, northing = not north, northing % 10**7
    lat, lon = from_utm(zone, north, easting, northing)
    return lon, lat
