"""Checking GeoJSON geometries, and finding a place inside one."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from fieldapp.doctrine.text import shortened
from fieldapp.language import _
from fieldapp.refusal import Refusal

Geometry = dict[str, Any]
Vertex = list[float]  # longitude, latitude, and perhaps altitude
Ring = list[Vertex]
_DECIMALS = 7  # about a centimetre
_COLLECTION = "GeometryCollection"
_DEPTHS = {
    "Point": 0,
    "MultiPoint": 1,
    "LineString": 1,
    "MultiLineString": 2,
    "Polygon": 2,
    "MultiPolygon": 3,
}
TYPES = (*_DEPTHS, _COLLECTION)


def checked(geometry: Any) -> Geometry | None:
    """A sound geometry with its rings closed; None for an absent or empty one."""
    if geometry is None:
        return None
    kind = geometry.get("type") if isinstance(geometry, dict) else geometry
    if not isinstance(geometry, dict) or kind not in TYPES:
        raise Refusal(_("“%(text)s” is not a GeoJSON geometry.", text=shortened(str(kind))))
    if kind == _COLLECTION:
        members = [each for each in map(checked, _list(geometry.get("geometries"))) if each]
        return {"type": kind, "geometries": members} if members else None
    if not _list(geometry.get("coordinates")):
        return None
    coordinates = _nested(geometry["coordinates"], _DEPTHS[kind])
    sound = {"type": kind, "coordinates": coordinates}
    if any(len(line) < 2 for line in parts(sound, "LineString")):
        raise Refusal(_("A line needs at least two points."))
    for rings in parts(sound, "Polygon"):
        for ring in rings:
            _close(ring)
    return sound


def vertices(geometry: Geometry) -> Iterator[Vertex]:
    yield from parts(geometry, "Point")
    for line in parts(geometry, "LineString"):
        yield from line
    for rings in parts(geometry, "Polygon"):
        for ring in rings:
            yield from ring


def outline(geometry: Geometry) -> Geometry | None:
    """The polygons of a geometry, if it has any."""
    polygons = list(parts(geometry, "Polygon"))
    if len(polygons) == 1:
        return {"type": "Polygon", "coordinates": polygons[0]}
    return {"type": "MultiPolygon", "coordinates": polygons} if polygons else None


def position(geometry: Geometry) -> list[float]:
    """[latitude, longitude] inside its largest polygon, or else at its middle vertex."""
    points = list(vertices(geometry))
    place = points[len(points) // 2]
    if polygons := list(parts(geometry, "Polygon")):
        place = _inside(max(polygons, key=lambda rings: _area(rings[0])))
    return [round(place[1], _DECIMALS), round(place[0], _DECIMALS)]


def parts(geometry: Geometry, kind: str) -> Iterator[Any]:
    if geometry["type"] == kind:
        yield geometry["coordinates"]
    elif geometry["type"] == f"Multi{kind}":
        yield from geometry["coordinates"]
    for member in geometry.get("geometries", ()):
        yield from parts(member, kind)


def _inside(rings: list[Ring]) -> Vertex:
    """The middle of the widest stretch across. A centroid can fall in a courtyard."""
    levels = sorted({vertex[1] for ring in rings for vertex in ring})
    middle = (levels[0] + levels[-1]) / 2
    # Halfway between two vertices' latitudes, so that the line runs along no wall.
    lat = next(((low + high) / 2 for low, high in pairwise(levels) if high > middle), middle)
    crossings = sorted(
        a[0] + (b[0] - a[0]) * (lat - a[1]) / (b[1] - a[1])
        for ring in rings
        for a, b in pairwise(ring)
        if (a[1] > lat) != (b[1] > lat)
    )
    if not crossings:
        return rings[0][0]
    stretches = zip(crossings[::2], crossings[1::2], strict=True)
    west, east = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
    return [(west + east) / 2, lat]


def _area(ring: Ring) -> float:
    return abs(sum((a[0] - b[0]) * (a[1] + b[1]) for a, b in pairwise(ring)))


def _close(ring: Ring) -> None:
    if ring[0] != ring[-1]:
        ring.append(ring[0])
    if len(ring) < 4:
        raise Refusal(_("A polygon needs at least three corners."))


def _list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise _malformed(value)
    return value


def _nested(value: Any, depth: int) -> Any:
    if not _list(value):
        raise _malformed(value)
    return [_nested(each, depth - 1) for each in value] if depth else _vertex(value)


def _vertex(value: list[Any]) -> Vertex:
    if len(value) < 2 or any(type(number) not in (int, float) for number in value):
        raise _malformed(value)
    lon, lat = value[:2]
    if abs(lon) > 180 or abs(lat) > 90:
        raise _off_the_earth(lon, lat)
    return [round(float(number), _DECIMALS) for number in value[:3]]


def _off_the_earth(lon: float, lat: float) -> Refusal:
    shown = shortened(f"{lon}, {lat}")
    if max(abs(lon), abs(lat)) > 360:
        return Refusal(
            _(
                "%(position)s is not in degrees. Give the file’s projection, or export it in"
                " WGS 84 (EPSG:4326).",
                position=shown,
            )
        )
    return Refusal(
        _(
            "%(position)s is out of range. GeoJSON gives the longitude (-180 to 180),"
            " then the latitude (-90 to 90).",
            position=shown,
        )
    )


def _malformed(value: Any) -> Refusal:
    return Refusal(
        _(
            "The coordinates %(text)s do not fit the geometry’s type."
            " A point is two numbers, such as [3.9309, 43.6130].",
            text=shortened(repr(value)),
        )
    )
