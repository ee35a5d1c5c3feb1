"""Which piece of ground a sheet shows, and at what scale. Lengths on paper are in millimetres."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

Point = tuple[float, float]
_RADIUS, _ECCENTRICITY_2 = 6378137, 0.00669438  # WGS 84
_SCALES = (10, 12.5, 15, 20, 25, 30, 35, 40, 50, 60, 75)
_CLOSEST = 1000
_CLEARANCE = 12


def mercator(lon: float, lat: float) -> Point:
    """From 0 to 1, eastwards and southwards, as tiles are laid."""
    lat = max(-85.05, min(85.05, lat))
    return lon / 360 + 0.5, 0.5 - math.asinh(math.tan(math.radians(lat))) / math.tau


def degrees(x: float, y: float) -> Point:
    """Longitude, latitude."""
    lat = math.degrees(math.atan(math.sinh((0.5 - y) * math.tau)))
    return x % 1 * 360 - 180, lat


def _around(y: float) -> Point:
    """Metres per Mercator unit, across and down. They differ, as the Earth is no sphere."""
    lat = math.radians(degrees(0, y)[1])
    squash = 1 - _ECCENTRICITY_2 * math.sin(lat) ** 2
    across = math.tau * _RADIUS * math.cos(lat) / math.sqrt(squash)
    return across, across * (1 - _ECCENTRICITY_2) / squash


def _short_way(across: float) -> float:
    return (across + 0.5) % 1 - 0.5


@dataclass(frozen=True)
class Extent:
    centre: Point  # in Mercator units
    size: Point  # in metres

    @classmethod
    def of(cls, vertices: Iterable[Sequence[float]]) -> "Extent":
        xs, ys = zip(*(mercator(*vertex[:2]) for vertex in vertices), strict=True)
        xs = tuple(xs[0] + _short_way(x - xs[0]) for x in xs)
        centre = ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2)
        across, down = _around(centre[1])
        return cls(centre, ((max(xs) - min(xs)) * across, (max(ys) - min(ys)) * down))

    def scale(self, size: Point) -> int:
        """The closest round scale at which it fits."""
        needed = max(
            metres * 1000 / (room - 2 * _CLEARANCE)
            for metres, room in zip(self.size, size, strict=True)
        )
        scales = (int(step * 10**power) for power in count(1) for step in _SCALES)
        return next(scale for scale in scales if scale >= max(needed, _CLOSEST))


@dataclass(frozen=True)
class Viewport:
    centre: Point
    size: Point
    scale: int  # 2500 for 1:2500, true at the centre

    @cached_property
    def world(self) -> Point:
        """The size that the whole Mercator square would have on paper."""
        across, down = _around(self.centre[1])
        return across * 1000 / self.scale, down * 1000 / self.scale

    def lay(self, x: float, y: float) -> Point:
        return (
            self.size[0] / 2 + (x - self.centre[0]) * self.world[0],
            self.size[1] / 2 + (y - self.centre[1]) * self.world[1],
        )

    def lift(self, point: Point) -> Point:
        return (
            self.centre[0] + (point[0] - self.size[0] / 2) / self.world[0],
            self.centre[1] + (point[1] - self.size[1] / 2) / self.world[1],
        )

    def place(self, vertex: Sequence[float]) -> Point:
        """Where a GeoJSON vertex (longitude, latitude) falls on paper."""
        x, y = mercator(vertex[0], vertex[1])
        return self.lay(self.centre[0] + _short_way(x - self.centre[0]), y)

    def path(self, vertices: Iterable[Sequence[float]]) -> list[Point]:
        return [self.place(vertex) for vertex in vertices]

    def position(self, point: Point) -> Point:
        """Longitude and latitude of a point on paper."""
        return degrees(*self.lift(point))

    def shows(self, point: Point) -> bool:
        return 0 <= point[0] <= self.size[0] and 0 <= point[1] <= self.size[1]
