"""Latitude and longitude in degrees, with or without minutes, seconds and N, S, E, W or O."""

import re
from typing import NamedTuple

from fieldapp.doctrine.positions.reading import Position, Reading, on_earth
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

_NAMES = (N_("Decimal degrees"), N_("Degrees and minutes"), N_("Degrees, minutes, seconds"))
_UNITS = "°'\""
_SIDES = ("N", "S", "E", "W", "O")
_SIDE_WORD = re.compile(r"(?<![A-Z])(?:NORTH|NORD|SOUTH|SUD|EAST|EST|WEST|OUEST)(?![A-Z])")
_LABEL = re.compile(r"(LAT|LON|LNG)(?:ITUDE|GITUDE|G)?\.? ?[:=]?")
_DECIMAL_COMMA = re.compile(r"(?<![0-9.,])([0-9]+),([0-9]+)(?![0-9.]|,[0-9])")
_TOKEN = re.compile(r"""[-+]?[0-9]+(?:\.[0-9]+)?(?![0-9.])[°'"]?|[NSEWO,;/]""")


class _Angle(NamedTuple):
    degrees: float
    side: str
    parts: int


def read(text: str) -> Reading:
    if re.fullmatch("[-+]?[0-9]+,[0-9]+", text):
        raise Refusal(_("This may be one number or two. Give both angles, with a space between."))
    first, second = map(_angle, _halves(_tokens(_unlabelled(text))))
    if bool(first.side) != bool(second.side):
        raise _lone_side()
    if first.side and (first.side in "NS") == (second.side in "NS"):
        raise Refusal(_("One angle needs N or S, and the other E or W."))
    lat, lon = (second, first) if second.side in ("N", "S") else (first, second)
    name = _(_NAMES[max(lat.parts, lon.parts) - 1])
    return Reading(on_earth(lat.degrees, lon.degrees), name, in_degrees=True)


def decimal(position: Position) -> str:
    return f"{position.lat:z.6f}, {position.lon:z.6f}"


def degrees_minutes(position: Position) -> str:
    return f"{_minutes(position.lat, 'NS')} {_minutes(position.lon, 'EW')}"


def dms(position: Position) -> str:
    return f"{_seconds(position.lat, 'NS')} {_seconds(position.lon, 'EW')}"


def _minutes(angle: float, sides: str) -> str:
    degrees, thousandths = divmod(round(abs(angle) * 60000), 60000)
    return f"{degrees}°{thousandths / 1000:06.3f}′{sides[angle < 0]}"


def _seconds(angle: float, sides: str) -> str:
    minutes, tenths = divmod(round(abs(angle) * 36000), 600)
    degrees, minutes = divmod(minutes, 60)
    return f"{degrees}°{minutes:02}′{tenths / 10:04.1f}″{sides[angle < 0]}"


def _unlabelled(text: str) -> str:
    """`LON 3.9 LAT 43.6` becomes `43.6;3.9`."""
    match [part.strip(" ,;/") for part in _LABEL.split(text)]:
        case ["", "LAT", lat, "LON" | "LNG", lon] | ["", "LON" | "LNG", lon, "LAT", lat]:
            return f"{lat};{lon}"
    return text


def _tokens(text: str) -> list[str]:
    text = _SIDE_WORD.sub(lambda word: word[0][0], text.strip("() "))
    text = re.sub(r"(?<=[-+]) | (?=[°'\"])", "", _DECIMAL_COMMA.sub(r"\1.\2", text))
    if re.search("[0-9][-+][0-9]", text):
        raise Refusal(_("A dash between digits may be a minus sign or not. Use spaces."))
    if _TOKEN.sub("", text).strip():
        raise _not_understood()
    return _TOKEN.findall(text)


def _halves(tokens: list[str]) -> tuple[list[str], list[str]]:
    breaks = [at for at, token in enumerate(tokens) if token in ",;/"]
    if len(breaks) == 1:
        return tokens[: breaks[0]], tokens[breaks[0] + 1 :]
    if breaks:
        raise Refusal(
            _("Too many commas to tell the two numbers apart. Use a space: 43,6130 3,9309.")
        )
    cut = _cut(tokens)
    return tokens[:cut], tokens[cut:]


def _cut(tokens: list[str]) -> int:
    """Where the second angle starts."""
    sides = [at for at, token in enumerate(tokens) if token in _SIDES]
    degrees = [at for at, token in enumerate(tokens) if token.endswith("°")]
    if len(sides) == 2:
        return sides[1] if sides[0] == 0 else sides[0] + 1
    if len(degrees) == 2:
        return degrees[1]
    if len(tokens) - len(sides) < 2 or (len(degrees) == 1 and tokens[1].endswith("'")):
        raise _not_understood()
    if sides:
        raise _lone_side()
    # 43 36 3 55 may as well be 43.36 3.55 with its points lost.
    if len(tokens) not in (2, 4, 6) or (len(tokens) == 4 and "." not in tokens[1]):
        raise Refusal(
            _("It is unclear where the latitude ends. Add N or S after it, and E or W at the end.")
        )
    return len(tokens) // 2


def _angle(tokens: list[str]) -> _Angle:
    side = next((token for token in tokens[:1] + tokens[-1:] if token in _SIDES), "")
    parts = [token for token in tokens if token not in _SIDES]
    if not 1 <= len(parts) <= 3 or len(parts) + len(side) != len(tokens):
        raise _not_understood()
    numbers = [part.removesuffix(unit) for part, unit in zip(parts, _UNITS, strict=False)]
    if any(number[-1] in _UNITS for number in numbers) or re.search("[-+]", "".join(numbers[1:])):
        raise _not_understood()
    if any("." in number for number in numbers[:-1]):
        raise Refusal(_("Only the last part of an angle may have decimals."))
    if any(float(number) >= 60 for number in numbers[1:]):
        raise Refusal(_("Minutes and seconds are less than 60."))
    minus = numbers[0].startswith("-")
    if minus and side:
        raise Refusal(_("Give a minus sign or a letter (%(side)s), not both.", side=side))
    size = sum(abs(float(number)) / 60**rank for rank, number in enumerate(numbers))
    return _Angle(-size if minus or side in ("S", "W", "O") else size, side, len(parts))


def _lone_side() -> Refusal:
    return Refusal(_("Give a letter (N, S, E, W) to both angles or to neither."))


def _not_understood() -> Refusal:
    return Refusal(_("Give a latitude and a longitude, such as 43.6130, 3.9309."))
