"""The DFCI grid of French fire services, which rests on Lambert II étendu."""

import re

from fieldapp.doctrine import grids
from fieldapp.doctrine.positions.reading import Position, Reading, too_coarse
from fieldapp.language import _
from fieldapp.refusal import Refusal

_LETTERS = "ABCDEFGHKLMN"
_SOUTH = 1_500_000
# Metres into the 2 km square. A quadrant's true middle would touch zone 5.
_ZONES = {"1": (250, 1750), "2": (1750, 1750), "3": (1750, 250), "4": (250, 250), "5": (1000, 1000)}
_SHAPE = re.compile(r"(?:DFCI:?)?([A-Z]{2}[0-9]{2}(?:[A-Z][0-9](?:[.,-]?[0-9])?)?)")
_CODE = re.compile(r"([A-HK-N]{2})([02468]{2})(?:([A-HKL])([0-9])(?:[.,-]?([1-5]))?)?")


def read(text: str) -> Reading | None:
    shaped = _SHAPE.fullmatch(text.replace(" ", ""))
    if not shaped:
        return None
    match = _CODE.fullmatch(shaped[1])
    if not match:
        raise Refusal(
            _(
                "A DFCI code, such as KD02L4.5, has two letters up to N, two even digits, a letter"
                " up to L, a digit, then 1 to 5. It has no I or J."
            )
        )
    letters, digits, column, row, zone = match.groups()
    x, y = (_LETTERS.index(letters[n]) * 100_000 + int(digits[n]) * 10_000 for n in (0, 1))
    side = 1000 if zone else 2000 if column else 20_000
    if column:
        x, y = x + _LETTERS.index(column) * 2000, y + int(row) * 2000
    east, north = _ZONES[zone] if zone else (side // 2, side // 2)
    position = Position(*grids.from_lambert2(x + east, _SOUTH + y + north))
    return Reading(position, "DFCI", too_coarse(side))


def write(position: Position) -> str | None:
    if not grids.in_france(*position):
        return None
    east, north = grids.lambert2_of(*position)
    if not (0 <= east < 1_200_000 and 0 <= north - _SOUTH < 1_200_000):
        return None
    x, y = int(east), int(north - _SOUTH)
    large = _LETTERS[x // 100_000] + _LETTERS[y // 100_000]
    middle = f"{x // 20_000 % 5 * 2}{y // 20_000 % 5 * 2}"
    return f"{large}{middle}{_LETTERS[x // 2000 % 10]}{y // 2000 % 10}.{_zone(x % 2000, y % 2000)}"


def _zone(x: int, y: int) -> str:
    if 500 <= x < 1500 and 500 <= y < 1500:
        return "5"
    return ("43", "12")[y >= 1000][x >= 1000]
