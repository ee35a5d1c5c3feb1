"""What the incident already has around a position."""

import math

from fieldapp.doctrine import geometry, measures
from fieldapp.doctrine.positions import Position, Reading, doubts
from fieldapp.journal.state import Record, State

SAME_PLACE = 25  # metres within which two worksites may be one
_NEAREST = """
    SELECT id, lat, lon FROM worksites
    WHERE NOT withdrawn AND lat IS NOT NULL AND id IS NOT :apart
        AND (:apart IS NULL OR parent IS NOT :apart)
    ORDER BY (lat - :lat) * (lat - :lat) + :squeeze
        * min(abs(lon - :lon), 360 - abs(lon - :lon)) * min(abs(lon - :lon), 360 - abs(lon - :lon))
    LIMIT 3
"""


def sector_at(state: State, position: Position) -> Record | None:
    """The smallest one that holds it, so a sub-sector rather than its sector."""
    around = [s for s in _outlined(state) if measures.contains(s["outline"], position)]
    return min(
        around, key=lambda s: (measures.area(s["outline"]), not s.get("parent")), default=None
    )


def neighbours(state: State, position: Position, apart: str | None) -> list[tuple[Record, float]]:
    """The nearest worksites that could be the same place, and their distances.

    The worksite `apart` and its sub-sites are left out.
    """
    nearest = _nearest(state, position, apart)
    return [(state.get("worksite", each), away) for each, away in nearest if away <= SAME_PLACE]


def doubt(state: State, reading: Reading, apart: str | None) -> doubts.Doubt | None:
    """`apart` is the worksite being placed, which cannot vouch for itself."""
    french = state.incident["timezone"] == "Europe/Paris"
    return doubts.about(reading, lambda position: _distance(state, position, apart), french)


def _distance(state: State, position: Position, apart: str | None) -> float | None:
    distances = [away for _id, away in _nearest(state, position, apart)]
    if distances and distances[0] <= doubts.FAR:
        return distances[0]
    for sector in _outlined(state):
        if measures.contains(sector["outline"], position):
            return 0
        corners = geometry.vertices(sector["outline"])
        distances += [measures.distance(position, (each[1], each[0])) for each in corners]
    return min(distances, default=None)


def _nearest(state: State, position: Position, apart: str | None) -> list[tuple[str, float]]:
    squeeze = math.cos(math.radians(position.lat)) ** 2
    rows = state.rows(_NEAREST, {**position._asdict(), "squeeze": squeeze, "apart": apart})
    return [(each, measures.distance(position, point)) for each, *point in rows]


def _outlined(state: State) -> list[Record]:
    return [sector for sector in state.find("sector") if sector.get("outline")]
