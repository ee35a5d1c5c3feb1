"""Shapes drawn by finger on a map."""

import json
from itertools import combinations, pairwise

from fieldapp.doctrine import geometry, measures
from fieldapp.doctrine.geometry import Geometry, Ring, Vertex
from fieldapp.language import _
from fieldapp.refusal import Refusal

POINT_LIMIT = 300


def read(text: str | None, shape: str) -> Geometry | None:
    """The GeoJSON that the map editor sends, if it is a sound `shape`. None if it is blank."""
    try:
        traced = geometry.checked(json.loads(text or "null", parse_constant=str))
    except (ValueError, RecursionError):
        raise Refusal(_("This form arrived damaged. Open it again.")) from None
    if traced is None:
        return None
    if traced["type"] != shape:
        few = _("A polygon needs at least three corners.")
        raise Refusal(few if shape == "Polygon" else _("A line needs at least two points."))
    if len(list(geometry.vertices(traced))) > POINT_LIMIT + 1:
        raise Refusal(_("A shape has %(limit)s points at most.", limit=POINT_LIMIT))
    if shape == "Polygon" and (_crosses(traced["coordinates"][0]) or measures.area(traced) < 0.1):
        raise Refusal(_("The limit crosses itself. Move or remove a point."))
    return traced


def can_edit(drawn: Geometry) -> bool:
    """An imported limit with holes, several parts or very many points can only be replaced."""
    if drawn["type"] == "Polygon":
        return len(drawn["coordinates"]) == 1 and len(drawn["coordinates"][0]) <= POINT_LIMIT + 1
    return drawn["type"] in ("Point", "LineString")


def size(traced: Geometry) -> str:
    """An area or a length in words; nothing for a point."""
    if traced["type"] == "LineString":
        points = [(vertex[1], vertex[0]) for vertex in traced["coordinates"]]
        return measures.show_distance(sum(measures.distance(*leg) for leg in pairwise(points)))
    return "" if traced["type"] == "Point" else measures.show_area(measures.area(traced))


def _crosses(ring: Ring) -> bool:
    return any(
        _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0
        for (a, b), (c, d) in combinations(pairwise(ring), 2)
    )


def _side(start: Vertex, end: Vertex, point: Vertex) -> float:
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])
