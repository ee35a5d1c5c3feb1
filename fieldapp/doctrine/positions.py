"""Positions as people type and read them. All are WGS 84."""

import re
from typing import NamedTuple

from fieldapp.language import _
from fieldapp.refusal import Refusal

_WITH_POINTS = re.compile(r"([-+]?\d+(?:\.\d+)?)\s*[,;\s]\s*([-+]?\d+(?:\.\d+)?)", re.ASCII)
_WITH_COMMAS = re.compile(r"([-+]?\d+,\d+)\s*(?:[;\s]|,\s)\s*([-+]?\d+,\d+)", re.ASCII)


class Position(NamedTuple):
    lat: float
    lon: float


def read_position(text: str) -> Position:
    """Read latitude then longitude in decimal degrees, with points or commas."""
    typed = text.strip().replace("−", "-")
    match = _WITH_COMMAS.fullmatch(typed) or _WITH_POINTS.fullmatch(typed)
    if not match or re.fullmatch(r"[-+]?\d+,\d+", typed):
        raise Refusal(_("Give a latitude and a longitude, such as 43.6130, 3.9309."))
    lat, lon = (float(part.replace(",", ".")) for part in match.groups())
    if abs(lat) > 90:
        raise Refusal(_("A latitude lies between -90 and 90, not %(value)s.", value=match[1]))
    if abs(lon) > 180:
        raise Refusal(_("A longitude lies between -180 and 180, not %(value)s.", value=match[2]))
    return Position(lat, lon)


def decimal(position: Position) -> str:
    return f"{position.lat:.6f}, {position.lon:.6f}"


def dms(position: Position) -> str:
    return f"{_dms(position.lat, 'NS')} {_dms(position.lon, 'EW')}"


def _dms(angle: float, sides: str) -> str:
    minutes, tenths = divmod(round(abs(angle) * 36000), 600)
    degrees, minutes = divmod(minutes, 60)
    return f"{degrees}°{minutes:02}′{tenths / 10:04.1f}″{sides[angle < 0]}"
