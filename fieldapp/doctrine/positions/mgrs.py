"""MGRS: a UTM zone and band, a lettered 100 km square, and metres within it."""

import re

from fieldapp.doctrine import grids
from fieldapp.doctrine.positions.metres import check_band, check_zone
from fieldapp.doctrine.positions.reading import Position, Reading, too_coarse
from fieldapp.language import _
from fieldapp.refusal import Refusal

_COLUMNS = ("STUVWXYZ", "ABCDEFGH", "JKLMNPQR")  # by zone, modulo 3
_ROWS = ("FGHJKLMNPQRSTUVABCDE", "ABCDEFGHJKLMNPQRSTUV")  # by zone, modulo 2
_SQUARE = 100_000
_CODE = re.compile(r"(?:MGRS ?:? ?)?([0-9]{1,2}) ?([A-Z]) ?([A-Z]{2}) ?([0-9]*)(?: ([0-9]+))?")
_WITHOUT_ZONE = re.compile(r"[A-Z]{2} ?[0-9]{2,5} ?[0-9]{2,5}")


def read(text: str) -> Reading | None:
    """The middle of the square that a code names."""
    if _WITHOUT_ZONE.fullmatch(text):
        raise Refusal(_("An MGRS code starts with its zone, such as 31T."))
    match = _CODE.fullmatch(text)
    if not match:
        return None
    zone, band, square = int(match[1]), match[2], match[3]
    check_zone(zone)
    check_band(band)
    side, east, north = _within_square(match[4], match[5])
    column, row = _COLUMNS[zone % 3].find(square[0]), _ROWS[zone % 2].find(square[1])
    if column >= 0 and row >= 0:
        # The rows' letters repeat every 2,000 km, and the band says which turn is meant.
        for turn in range(row, 100, 20):
            easting, northing = (column + 1) * _SQUARE + east, turn * _SQUARE + north
            position = Position(*grids.from_utm(zone, band >= "N", easting, northing))
            if grids.in_band(position.lat, band, side):
                return Reading(position, "MGRS", too_coarse(side))
    raise Refusal(
        _("There is no square %(square)s in zone %(zone)s.", square=square, zone=match[1] + band)
    )


def write(position: Position, gap: str = "") -> str | None:
    if not grids.has_utm(position.lat):
        return None
    zone, is_north, easting, northing = grids.utm_of(*position)
    column, east = divmod(int(easting), _SQUARE)
    # A hair south of the equator, the northing rounds up into the next square.
    row, north = divmod(int(northing if is_north else min(northing, 9_999_999)), _SQUARE)
    square = _COLUMNS[zone % 3][column - 1] + _ROWS[zone % 2][row % 20]
    return gap.join(
        (f"{zone:02}{grids.band_of(position.lat)}", square, f"{east:05}", f"{north:05}")
    )


def _within_square(east: str, north: str | None) -> tuple[int, float, float]:
    """The side of the small square, and the metres to its middle."""
    if north is None:
        east, north = east[: len(east) // 2], east[len(east) // 2 :]
    if len(east) != len(north) or len(east) > 5:
        raise Refusal(_("An MGRS code ends with two groups of equal length, of up to 5 digits."))
    side = _SQUARE // 10 ** len(east)
    return side, (int(east or 0) + 0.5) * side, (int(north or 0) + 0.5) * side
