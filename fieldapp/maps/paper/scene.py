"""What goes on a printed map, and the ground that it must cover."""

import math
from dataclasses import dataclass
from statistics import median_low

from fieldapp.doctrine import geometry
from fieldapp.doctrine.geometry import Vertex
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.maps import features
from fieldapp.maps.paper.viewport import Extent
from fieldapp.operations import sectors
from fieldapp.operations.worksite_list import Filters

_STRAY_DEGREES = 0.5  # about 50 km
_SURROUNDINGS = 0.0008  # about 90 m


@dataclass(frozen=True)
class Scene:
    extent: Extent
    worksites: list[Values]  # most urgent first
    unplaced: list[Values]
    strays: list[Values]  # so far from the others that the map would show nothing else
    sectors: list[Values]
    places: list[Values]
    partial: bool = False  # other sectors' worksites are left out
    subject: str | None = None  # the worksite to ring


def of_scope(state: State, scope: str) -> Scene | None:
    """None if nothing in the scope has a position."""
    worksites = features.worksites(state, Filters(scope=scope))
    members = sectors.members(state, scope)
    limits, places = features.sector_outlines(state), features.placed(state)
    shapes = [each["outline"] for each in limits if members is None or each["id"] in members]
    shapes += [each["geometry"] for each in places if members is None]
    vertices = [vertex for shape in shapes for vertex in geometry.vertices(shape)]
    near, strays = _without_strays([each for each in worksites if "lat" in each], vertices)
    vertices += map(vertex_of, near)
    if not vertices:
        return None
    unplaced = [each for each in worksites if "lat" not in each]
    return Scene(Extent.of(vertices), near, unplaced, strays, limits, places, members is not None)


def of_worksite(state: State, worksite: Record) -> Scene | None:
    if worksite.get("lat") is None:
        return None
    every = [each for each in features.worksites(state, Filters()) if "lat" in each]
    every.sort(key=lambda each: each["id"] != worksite["id"])
    lon, lat = vertex_of(worksite)
    vertices = [[lon, lat - _SURROUNDINGS], [lon, lat + _SURROUNDINGS]]
    vertices += geometry.vertices(worksite["outline"]) if worksite.get("outline") else ()
    limits, places = features.sector_outlines(state), features.placed(state)
    return Scene(Extent.of(vertices), every, [], [], limits, places, subject=worksite["id"])


def vertex_of(worksite: Values) -> Vertex:
    return [worksite["lon"], worksite["lat"]]


def _without_strays(
    worksites: list[Values], drawn: list[Vertex]
) -> tuple[list[Values], list[Values]]:
    """One mistyped position must not shrink a town to a dot."""
    if len(worksites) < 3:
        return worksites, []
    middle = [median_low(each[key] for each in worksites) for key in ("lon", "lat")]
    away = [math.dist(middle, vertex_of(each)) for each in worksites]
    reach = max((math.dist(middle, vertex[:2]) for vertex in drawn), default=0)
    limit = max(_STRAY_DEGREES, 10 * median_low(away), 2 * reach)
    return (
        [each for each, far in zip(worksites, away, strict=True) if far <= limit],
        [each for each, far in zip(worksites, away, strict=True) if far > limit],
    )
