"""The code table, and its search."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from fieldapp.doctrine.quebec.details import DETAILS, Detail
from fieldapp.doctrine.text import fold


class Code(NamedTuple):
    code: str
    meaning: str
    details: tuple[Detail, ...]
    alert: bool


def tens(*numbers: int) -> tuple[str, ...]:
    """Codes as the guide writes them: only 10-06 to 10-09 take a zero."""
    return tuple(f"10-{number:02}" if number > 5 else f"10-{number}" for number in numbers)


AT_STATION = "10-17 caserne"
ALARMS = tens(12, 13, 14, 15)
SERVICES = tens(25, 28, 30, 31, 33, 34, 35, 36, 37, 38, 39, 42, 45, 46, 47)
FROM_DISPATCH = tens(3, 11, 43, 44, 75, 80, 90, 100, 101)
OWN_STATE = (*tens(5, 6, 16, 17, 27, 41, 49), AT_STATION)

_MEANINGS = tomllib.loads(Path(__file__).with_name("meanings.toml").read_text("utf-8"))
CODES = {
    code: Code(code, meaning, DETAILS.get(code, ()), code in ("10-70", "Code rouge"))
    for code, meaning in _MEANINGS.items()
}


def search(text: str) -> list[Code]:
    """By code, the exact one first, or by words, whatever their accents."""
    wanted = fold(text[:200])
    number = re.fullmatch(r"(?:10[-– ]?)?([0-9]{1,3})", wanted)
    exact = {*tens(int(number[1])), f"Code {number[1]}"} if number else set()
    found = [
        each
        for each in CODES.values()
        if each.code in exact
        or all(word in fold(f"{each.code} {each.meaning}") for word in wanted.split())
    ]
    return sorted(found, key=lambda each: (each.code != f"10-{wanted}", each.code not in exact))
