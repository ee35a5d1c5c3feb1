"""The invented town: buildings along its streets, and the whole as GeoJSON."""

import cmath
import itertools
import math
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from fieldapp.demo import words
from fieldapp.demo.streets import RIVER_HALF_WIDTH, SQUARE_RADIUS, STEP, Land, Network, Street
from fieldapp.journal.entry import Values

_LAT, _LON = 44.1385, 5.5620
_METRES_PER_DEGREE = 111_200
_SMALLEST_RADIUS = 340
_GRAIN = 2  # metres: the side of the cells that record which ground is taken

_Cell = tuple[int, int]


class Building(NamedTuple):
    address: str
    corners: list[complex]
    centre: complex
    area: int


class Town:
    def __init__(self, random: Random, radius: float) -> None:
        self.land = Land(random, radius)
        self._random = random
        self._parks = [self._park(wedge) for wedge in (0, 2, 3)]
        self._streets = Network(random, self.land, self._parks).streets
        self._taken = {cell for street in self._streets for cell in _roadway(street)}
        self.buildings = [
            building
            for street in self._streets
            for side in (1, -1)
            for building in self._row(street, side)
        ]

    @classmethod
    def holding(cls, random: Random, buildings: int) -> "Town":
        """A town with at least this many buildings."""
        radius = max(_SMALLEST_RADIUS, 12 * math.sqrt(buildings))
        while len((town := cls(random, radius)).buildings) < buildings:
            radius *= 1.15
        return town

    def features(self) -> list[Values]:
        north, south = (self.land.bank(side * RIVER_HALF_WIDTH, 1.4) for side in (1, -1))
        greens = [(0j, SQUARE_RADIUS - 7.0), *self._parks]
        return [
            _feature("water", words.RIVER, polygon([*south, *reversed(north)])),
            *(
                _feature("park", name, polygon(_blob(*green)))
                for name, green in zip((words.SQUARE, *words.PARKS), greens, strict=True)
            ),
            *(_feature("street", each.name, _line(each.points)) for each in self._streets),
            *(_feature("building", each.address, polygon(each.corners)) for each in self.buildings),
        ]

    def posts(self) -> Iterator[tuple[str, Values, str | None]]:
        """What the command post places on the map: type, geometry, name."""
        greens = [{"type": "Point", "coordinates": _lon_lat(each)} for each, _radius in self._parks]
        yield from zip(("pma", "helipad", "command_post"), greens, (None, None, None), strict=True)
        road = self._streets[0]
        yield "route", _line(road.points[len(road.points) // 2 :]), None
        shaken = self.buildings[len(self.buildings) // 2].centre
        yield "exclusion", polygon(_blob(shaken, 30)[::3]), "Façades instables"

    def _park(self, wedge: int) -> tuple[complex, float]:
        """Between two main roads, and away from the river."""
        distance = self.land.radius * self._random.uniform(0.55, 0.7)
        angle = (self.land.bearing(wedge, distance) + self.land.bearing(wedge + 1, distance)) / 2
        centre, radius = cmath.rect(distance, angle), self._random.uniform(28, 40)
        while self.land.is_by_river(centre, radius + 24):
            centre += STEP * 1j
        return centre, radius

    def _row(self, street: Street, side: int) -> Iterator[Building]:
        """Terraced near the square, detached towards the edge."""
        numbers = itertools.count(1 if side > 0 else 2, 2)
        along, length = 0.0, STEP * (len(street.points) - 1)
        while along + (width := self._random.uniform(7, 15)) < length:
            left, right = _at(street, along), _at(street, along + width)
            remoteness = self.land.remoteness(left)
            inward = (right - left) / abs(right - left) * 1j * side
            front = inward * (5 + self._random.uniform(0, 6) * remoteness**2)
            corners = self._footprint(left + front, right + front, inward)
            if remoteness < self._random.uniform(0.85, 1) and self._claim(corners):
                middle = (left + right) / 2 + front + 3 * inward
                ring = corners[::side]
                yield Building(f"{next(numbers)} {street.name}", ring, middle, _area(ring))
                along += width + 0.6 + self._random.uniform(0, 14) * remoteness**3
            else:
                along += 3

    def _footprint(self, left: complex, right: complex, inward: complex) -> list[complex]:
        back = inward * self._random.uniform(8, 14)
        if abs(right - left) < 11 or self._random.random() < 0.5:
            return [left, right, right + back, left + back]
        middle, wing = (left + right) / 2, back + 5 * inward
        return [left, right, right + back, middle + back, middle + wing, left + wing]

    def _claim(self, corners: list[complex]) -> bool:
        for corner in corners:
            if abs(corner) < SQUARE_RADIUS or self.land.is_by_river(corner, 8):
                return False
            if any(abs(corner - centre) < radius + 2 for centre, radius in self._parks):
                return False
        origin, across, deep = corners[0], corners[1] - corners[0], corners[-1] - corners[0]
        cells = {
            _cell(origin + across * x + deep * y)
            for x in _fractions(abs(across))
            for y in _fractions(abs(deep))
        }
        if not self._taken.isdisjoint(cells):
            return False
        self._taken |= cells
        return True


def position(point: complex) -> list[float]:
    return _lon_lat(point)[::-1]


def polygon(ring: list[complex]) -> Values:
    return {"type": "Polygon", "coordinates": [[_lon_lat(point) for point in (*ring, ring[0])]]}


def _line(points: list[complex]) -> Values:
    return {"type": "LineString", "coordinates": [_lon_lat(point) for point in points]}


def _feature(kind: str, name: str, geometry: Values) -> Values:
    return {"type": "Feature", "properties": {"kind": kind, "name": name}, "geometry": geometry}


def _lon_lat(point: complex) -> list[float]:
    degrees = point / _METRES_PER_DEGREE
    lon = _LON + degrees.real / math.cos(math.radians(_LAT))
    return [round(lon, 6), round(_LAT + degrees.imag, 6)]


def _blob(centre: complex, radius: float) -> list[complex]:
    angles = (part * math.tau / 28 for part in range(28))
    return [
        centre + cmath.rect(radius * (0.94 + 0.06 * math.cos(4 * a + radius)), a) for a in angles
    ]


def _at(street: Street, along: float) -> complex:
    index, part = divmod(along / STEP, 1)
    here, ahead = street.points[int(index) : int(index) + 2]
    return here + (ahead - here) * part


def _roadway(street: Street) -> Iterator[_Cell]:
    for along in range(0, STEP * (len(street.points) - 1), _GRAIN):
        point = _at(street, along)
        yield from (_cell(point + offset) for offset in (0, 2.5, -2.5, 2.5j, -2.5j))


def _fractions(length: float) -> list[float]:
    """Sample points along a wall, short of its ends so that neighbours can touch."""
    parts = int(length / _GRAIN)
    return [(0.9 + (length - 1.8) * part / parts) / length for part in range(parts + 1)]


def _cell(point: complex) -> _Cell:
    return int(point.real // _GRAIN), int(point.imag // _GRAIN)


def _area(ring: list[complex]) -> int:
    sides = itertools.pairwise([*ring, ring[0]])
    return round(abs(sum((a.conjugate() * b).imag for a, b in sides)) / 2)
