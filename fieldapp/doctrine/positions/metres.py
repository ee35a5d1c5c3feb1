"""Positions in metres: UTM and Lambert-93."""

import re

from fieldapp.doctrine import grids
from fieldapp.doctrine.positions.reading import Position, Reading
from fieldapp.language import _
from fieldapp.refusal import Refusal

_METRES = r"((?:(?:[0-9] )?[0-9]{3} [0-9]{3}|[0-9]{2} [0-9]{3}|[0-9]{1,8})(?:[.,][0-9]+)?)(?: ?M)?"
_PAIR = rf"(?:[XE] ?[:=]? ?)?{_METRES}(?: ?E)?[ ,;/]+(?:[YN] ?[:=]? ?)?{_METRES}(?: ?N)?"
_UTM = re.compile(
    rf"(?:UTM ?:? ?)?(?:ZONE )?([0-9]{{1,2}}) ?(NORTH|NORD|SOUTH|SUD|[A-Z])[ ,;:]*{_PAIR}"
)
_LAMBERT = re.compile(rf"(?:(?:L(?:AMBERT)?[- ]?93|EPSG:2154) ?:? ?)?{_PAIR}")
_HEMISPHERES = {"NORTH": True, "NORD": True, "N": True, "SOUTH": False, "SUD": False}
_BAND_SLACK = 1000  # metres


def read_utm(text: str) -> Reading | None:
    match = _UTM.fullmatch(text)
    if not match:
        return None
    zone, letter, easting, northing = int(match[1]), match[2], _number(match[3]), _number(match[4])
    if max(easting, northing) < 10_000:
        return None
    check_zone(zone)
    if not 100_000 <= easting <= 900_000 or northing > 10_000_000:
        raise Refusal(_("UTM gives a 6-digit easting, then a northing of up to 7 digits."))
    if letter in _HEMISPHERES:
        return _in_hemisphere(zone, _HEMISPHERES[letter], easting, northing)
    check_band(letter)
    position = Position(*grids.from_utm(zone, letter >= "N", easting, northing))
    if grids.in_band(position.lat, letter, _BAND_SLACK):
        return Reading(position, "UTM", _band_or_south(zone) if letter == "S" else None)
    if letter == "S":
        return _in_hemisphere(zone, False, easting, northing)
    raise Refusal(_("This northing is not in band %(band)s. Check both.", band=letter))


def read_lambert93(text: str) -> Reading | None:
    match = _LAMBERT.fullmatch(text)
    if not match:
        return None
    x, y = sorted(map(_number, match.groups()))  # in France, Y is always the greater
    if y < 100_000:
        return None
    if _on_lambert_grid(x, y) and grids.in_france(*(point := grids.from_lambert93(x, y))):
        return Reading(Position(*point), "Lambert-93")
    raise Refusal(
        _(
            "These metres are not Lambert-93 within France."
            " If they are UTM, start with the zone, such as 31T."
        )
    )


def utm(position: Position) -> str | None:
    if not grids.has_utm(position.lat):
        return None
    zone, _north, easting, northing = grids.utm_of(*position)
    return f"{zone}{grids.band_of(position.lat)} {easting:.0f} {northing:z.0f}"


def lambert93(position: Position) -> str | None:
    if not grids.in_france(*position):
        return None
    x, y = (round(each, 2) for each in grids.lambert93_of(*position))
    # On the very edge of the box, rounding may leave it.
    reads_back = _on_lambert_grid(x, y) and grids.in_france(*grids.from_lambert93(x, y))
    return f"{x:.2f}, {y:.2f}" if reads_back else None


def check_zone(zone: int) -> None:
    if not 1 <= zone <= 60:
        raise Refusal(_("UTM zones run from 1 to 60, not %(zone)s.", zone=zone))


def check_band(letter: str) -> None:
    if letter not in grids.BANDS:
        raise Refusal(_("Bands run from C to X without I and O, not %(band)s.", band=letter))


def _in_hemisphere(zone: int, north: bool, easting: float, northing: float) -> Reading:
    position = Position(*grids.from_utm(zone, north, easting, northing))
    if not grids.has_utm(position.lat):
        raise Refusal(_("This northing is too near the pole for UTM."))
    return Reading(position, "UTM")


def _band_or_south(zone: int) -> str:
    return _(
        "S was read as the band from 32° to 40° north."
        " For the southern hemisphere, write “%(zone)s south”.",
        zone=zone,
    )


def _on_lambert_grid(x: float, y: float) -> bool:
    return 10_000 <= x <= 1_400_000 and 6_000_000 <= y <= 7_250_000


def _number(text: str) -> float:
    return float(text.replace(" ", "").replace(",", "."))
