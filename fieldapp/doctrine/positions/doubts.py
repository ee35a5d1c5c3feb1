"""Questioning a position that is possible but unlikely."""

from collections.abc import Callable
from typing import NamedTuple

from fieldapp.doctrine import grids
from fieldapp.doctrine.measures import show_distance
from fieldapp.doctrine.positions.reading import Position, Reading
from fieldapp.language import _

FAR = 50_000  # metres from everything that the incident has placed


class Doubt(NamedTuple):
    message: str
    remedy: str | None = None  # the label of the tap that gives `meant`
    meant: Position | None = None


def about(
    reading: Reading, distance_to: Callable[[Position], float | None], french: bool
) -> Doubt | None:
    """`distance_to` the incident is None while it has nothing placed; France then stands in."""
    away = distance_to(reading.position)
    if away is None:
        slip = _slip(reading, lambda point: grids.in_france(*point)) if french else None
        return None if grids.in_france(*reading.position) else slip
    if away <= FAR:
        return None
    far = _("This point is %(distance)s from the incident.", distance=show_distance(away))
    slip = _slip(reading, lambda point: (distance_to(point) or 0) <= FAR)
    return slip._replace(message=f"{far} {slip.message}") if slip else Doubt(far)


def _slip(reading: Reading, is_likely: Callable[[Position], bool]) -> Doubt | None:
    lat, lon = reading.position
    if not reading.in_degrees:
        return None
    if abs(lon) <= 90 and is_likely(swapped := Position(lon, lat)):
        return Doubt(_("Latitude and longitude look swapped."), _("Swap them"), swapped)
    for mirrored in (Position(lat, -lon), Position(-lat, lon), Position(-lat, -lon)):
        if is_likely(mirrored):
            return Doubt(_("A sign or a letter looks wrong."), _("Correct it"), mirrored)
    return None
