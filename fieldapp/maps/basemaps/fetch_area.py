"""The area to cut out, and the tiles that cover it."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pmtiles.tile import zxy_to_tileid

from fieldapp.doctrine import measures
from fieldapp.language import _
from fieldapp.refusal import Refusal

Span = tuple[int, int]  # from the first, up to but without the second
_MERCATOR_EDGE = 85.0511287
_NUMBER = re.compile(r"[-+]?[0-9]{1,9}(\.[0-9]{1,20})?")


class Box(NamedTuple):
    west: float
    south: float
    east: float
    north: float

    def __str__(self) -> str:
        return ", ".join(f"{edge:.5f}".rstrip("0").rstrip(".") for edge in self)

    @property
    def centre(self) -> tuple[float, float]:
        """Latitude, longitude."""
        return (self.south + self.north) / 2, (self.west + self.east) / 2

    @property
    def sides(self) -> tuple[float, float]:
        """Width and height, in metres."""
        northwards, eastwards = measures.metres_per_degree(self.centre[0])
        return (self.east - self.west) * eastwards, (self.north - self.south) * northwards

    def within(self, other: "Box") -> "Box | None":
        west, south = max(self.west, other.west), max(self.south, other.south)
        east, north = min(self.east, other.east), min(self.north, other.north)
        return Box(west, south, east, north) if west < east and south < north else None


WORLD = Box(-180, -90, 180, 90)


def read_box(text: str) -> Box:
    parts = [part.strip() for part in text.replace("−", "-").split(",")]
    if len(parts) != 4 or not all(map(_NUMBER.fullmatch, parts)):
        raise Refusal(
            _("Give west, south, east and north in degrees, such as 7.40,43.72,7.45,43.76."), "bbox"
        )
    box = Box(*map(float, parts))
    if max(abs(box.west), abs(box.east)) > 180 or max(abs(box.south), abs(box.north)) > 90:
        raise Refusal(
            _("West and east lie between -180 and 180, south and north between -90 and 90."), "bbox"
        )
    if box.west >= box.east:
        raise Refusal(_("West must be less than east. The order is W,S,E,N."), "bbox")
    if box.south >= box.north:
        raise Refusal(_("South must be less than north. The order is W,S,E,N."), "bbox")
    return box


def around(centre: Sequence[float], metres: float) -> Box:
    """The square that holds a circle. It stops at the poles and at the 180th meridian."""
    lat, lon = centre
    up, across = (metres / max(each, 1) for each in measures.metres_per_degree(lat))
    return Box(
        max(lon - across, -180), max(lat - up, -90), min(lon + across, 180), min(lat + up, 90)
    )


def tile_count(box: Box, zoom: int) -> int:
    columns, rows = _grid(box, zoom)
    return len(columns) * len(rows)


def tile_ids(box: Box, zoom: int) -> list[Span]:
    """In order. On the Hilbert curve, the tiles under one of a lower zoom have consecutive ids."""
    columns, rows = _grid(box, zoom)
    first = zxy_to_tileid(zoom, 0, 0)

    def under(level: int, x: int, y: int) -> Iterator[Span]:
        side = 1 << (zoom - level)
        left, top, right, bottom = x * side, y * side, (x + 1) * side - 1, (y + 1) * side - 1
        if left > columns[-1] or right < columns[0] or top > rows[-1] or bottom < rows[0]:
            return
        if left in columns and right in columns and top in rows and bottom in rows:
            start = first + (zxy_to_tileid(level, x, y) - zxy_to_tileid(level, 0, 0)) * side**2
            yield start, start + side**2
            return
        for quarter in range(4):
            yield from under(level + 1, 2 * x + quarter % 2, 2 * y + quarter // 2)

    return sorted(under(0, 0, 0))


def _grid(box: Box, zoom: int) -> tuple[range, range]:
    def cells(start: float, end: float) -> range:
        first = min(math.floor(start * 2**zoom), 2**zoom - 1)
        return range(first, max(math.ceil(end * 2**zoom), first + 1))

    columns = cells((box.west + 180) / 360, (box.east + 180) / 360)
    return columns, cells(_from_top(box.north), _from_top(box.south))


def _from_top(lat: float) -> float:
    held = math.radians(max(-_MERCATOR_EDGE, min(_MERCATOR_EDGE, lat)))
    return (1 - math.asinh(math.tan(held)) / math.pi) / 2
