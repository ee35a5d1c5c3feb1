"""A position, and what was understood from a text."""

from typing import NamedTuple

from fieldapp.language import _
from fieldapp.refusal import Refusal


class Position(NamedTuple):
    lat: float
    lon: float


class Reading(NamedTuple):
    position: Position
    notation: str
    caution: str | None = None
    in_degrees: bool = False  # so that a slip may have swapped them or lost a sign


class Swapped(Refusal):
    """Impossible as typed, but `position` is what it gives the other way round."""

    def __init__(self, message: str, position: Position) -> None:
        super().__init__(message)
        self.position = position


def on_earth(lat: float, lon: float) -> Position:
    if abs(lat) > 90:
        message = _("A latitude lies between -90 and 90, not %(value)s.", value=format(lat, ".10g"))
        if abs(lat) <= 180 and abs(lon) <= 90:
            raise Swapped(message + " " + _("Are they swapped?"), Position(lon, lat))
        raise Refusal(message)
    if abs(lon) > 180:
        raise Refusal(
            _("A longitude lies between -180 and 180, not %(value)s.", value=format(lon, ".10g"))
        )
    return Position(lat, lon)


def too_coarse(metres: int) -> str | None:
    """The caution for a code that names a square of this side."""
    if metres < 100:
        return None
    side = f"{metres} m" if metres < 1000 else f"{metres // 1000} km"
    return _(
        "This code names a square %(side)s wide: too coarse to find a worksite."
        " Use the GPS or the map if you can.",
        side=side,
    )
