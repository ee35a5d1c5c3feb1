"""Distances and areas on the ground, at the scale of an incident.

Positions are (latitude, longitude); geometries are GeoJSON, so longitude comes first.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

from fieldapp.doctrine.geometry import Geometry, Ring, parts, vertices
from fieldapp.language import language

HECTARE = 10_000
_EQUATOR_RADIUS = 6_378_137.0
_ECCENTRICITY_SQUARED = 0.00669437999014
_MEAN_RADIUS = 6_371_008.8
_FLAT_UP_TO = 100_000  # metres; beyond it the ground cannot be taken for a plane


def metres_per_degree(lat: float) -> tuple[float, float]:
    """(northwards, eastwards) on the WGS 84 ellipsoid."""
    bulge = 1 - _ECCENTRICITY_SQUARED * math.sin(math.radians(lat)) ** 2
    across = math.radians(_EQUATOR_RADIUS) / math.sqrt(bulge)
    return across * (1 - _ECCENTRICITY_SQUARED) / bulge, across * math.cos(math.radians(lat))


def distance(start: Sequence[float], end: Sequence[float]) -> float:
    """In metres."""
    northwards, eastwards = metres_per_degree((start[0] + end[0]) / 2)
    turn = (end[1] - start[1] + 180) % 360 - 180
    flat = math.hypot((end[0] - start[0]) * northwards, turn * eastwards)
    if flat <= _FLAT_UP_TO:
        return flat
    a, b = math.radians(start[0]), math.radians(end[0])
    cosine = math.sin(a) * math.sin(b) + math.cos(a) * math.cos(b) * math.cos(math.radians(turn))
    return _MEAN_RADIUS * math.acos(max(-1, min(1, cosine)))


def area(geometry: Geometry) -> float:
    """In square metres, less any holes."""
    return sum(
        _ring_area(rings[0]) - sum(map(_ring_area, rings[1:]))
        for rings in parts(geometry, "Polygon")
    )


def _ring_area(ring: Ring) -> float:
    lats = [vertex[1] for vertex in ring]
    northwards, eastwards = metres_per_degree((min(lats) + max(lats)) / 2)
    twice = sum((a[0] - b[0]) * (a[1] + b[1] - 2 * lats[0]) for a, b in pairwise(ring))
    return abs(twice) / 2 * northwards * eastwards


def contains(geometry: Geometry, position: Sequence[float]) -> bool:
    lat, lon = position
    return any(
        sum(
            lon < a[0] + (b[0] - a[0]) * (lat - a[1]) / (b[1] - a[1])
            for ring in rings
            for a, b in pairwise(ring)
            if (a[1] > lat) != (b[1] > lat)
        )
        % 2
        for rings in parts(geometry, "Polygon")
    )


def bounds(geometries: Sequence[Geometry]) -> tuple[float, float, float, float]:
    """West, south, east, north."""
    points = [vertex for geometry in geometries for vertex in vertices(geometry)]
    lons, lats = [each[0] for each in points], [each[1] for each in points]
    return min(lons), min(lats), max(lons), max(lats)


def show_distance(metres: float) -> str:
    if round(metres) < 1000:
        return f"{metres:.0f} m"
    return _with_comma(f"{metres / 1000:.{int(metres < 100_000)}f} km")


def show_area(square_metres: float) -> str:
    if round(square_metres) < HECTARE:
        return f"{square_metres:.0f} m²"
    if square_metres < 100 * HECTARE:
        return _with_comma(f"{square_metres / HECTARE:.1f} ha")
    return _with_comma(f"{square_metres / 1e6:.1f} km²")


def _with_comma(text: str) -> str:
    return text.replace(".", ",") if language() == "fr" else text
