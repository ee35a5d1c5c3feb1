"""What a line means, the words to say and the answer to expect. All of it is French."""

from datetime import datetime, time

from fieldapp.doctrine.quebec.asking import (
    Details,
    answer,
    from_dispatch,
    kept_units,
    partner,
)
from fieldapp.doctrine.quebec.codes import AT_STATION, CODES
from fieldapp.doctrine.quebec.details import ADDRESS, EXCEPT, Detail
from fieldapp.doctrine.quebec.lines import Line
from fieldapp.doctrine.quebec.units import COMMAND_POST, said_number
from fieldapp.doctrine.speech import listed
from fieldapp.doctrine.text import fold

_DETAILS_FOLLOW = (
    "10-3",
    "10-11",
    "10-16",
    "10-17",
    "10-38",
    "10-43",
    "10-44",
    "10-50",
    "10-75",
    "10-80",
    "10-90",
)
_OF_A_SERVICE = {"10-5": "Libéré", "10-16": "En route"}


def meaning(line: Line) -> str:
    reported = {code: label for code, label in _OF_A_SERVICE.items() if code in line.reported}
    return " ; ".join(reported.get(code, CODES[code].meaning) for code in line.codes)


def words(line: Line, details: Details, in_full: bool = False) -> str:
    """The message. `in_full` writes the callers' numbers as they are pronounced."""
    units = [said_number(unit) if in_full else unit for unit in line.units]
    said = [_call(line, units)]
    address = answer(ADDRESS, details)
    if fold(address) not in fold(line.rest) and _names_the_place(line):
        said.append(f"pour le {address}" if address[0].isdigit() else f"pour {address}")
    for piece in line.pieces:
        said += _with_details(piece, line, details) if piece in CODES else [piece]
    asks = line.codes[-1:] in (("10-21",), ("10-32",)) or _asks_position(line)
    return ", ".join(filter(None, said)) + (" ?" if asks else "")


def _asks_position(line: Line) -> bool:
    return line.codes == ("10-20",) and not line.rest


def _is_answer(line: Line) -> bool:
    return line.codes in (("10-1",), ("10-4",), ("10-20",)) and not from_dispatch(line)


def _call(line: Line, units: list[str]) -> str:
    if not from_dispatch(line):
        who = listed(units) or COMMAND_POST
        return who if _is_answer(line) else f"Centrale, {who}"
    if len(units) != 1:
        return f"Centrale aux {listed(units) or 'unités'}"
    return f"Centrale {'à la' if units[0].startswith('caserne') else 'au'} {units[0]}"


def _names_the_place(line: Line) -> bool:
    placeless = {
        "10-1",
        "10-2",
        "10-4",
        "10-5",
        "10-06",
        "10-16",
        "10-20",
        "10-27",
        "10-41",
        "10-49",
        "10-50",
        AT_STATION,
    }
    return bool(line.reported) or not placeless & set(line.codes)


def _with_details(code: str, line: Line, details: Details) -> list[str]:
    if code.startswith("Code"):
        return [partner(code, line, details), code.lower()]
    if code in line.reported:
        return [code]
    said = [
        _phrase(each, details)
        for each in CODES[code].details
        if each != ADDRESS or fold(answer(each, details)) not in fold(line.rest)
    ]
    return [code, *said] if code in _DETAILS_FOLLOW else [*said, code]


def _phrase(detail: Detail, details: Details) -> str:
    given = answer(detail, details)
    if detail == EXCEPT:
        kept = kept_units(Line((), ()), details)
        return f"à l’exception {'des' if kept[1:] else 'du'} {listed(kept)}" if kept else ""
    if detail.said.startswith("pour "):
        given = given.removeprefix("pour ")
    return detail.said.format(given) if given else ""


def reply(line: Line, details: Details, clock: datetime | time) -> str:
    """The dispatcher's answer at that local time, or the units' if the dispatcher spoke.

    Empty where the guide has none, or where the answer is the message repeated.
    """
    if _asks_position(line) or line.codes in (("10-1",), ("10-2",), ("10-4",)):
        return ""
    if from_dispatch(line):
        return " ; ".join(f"{unit}, 10-4" for unit in line.units)
    if _is_answer(line):
        return "Centrale, 10-4"
    hour = f"{clock.hour} h" if clock.hour else "zéro heure"
    return f"{_acknowledged(line)} à {hour} {clock.minute:02}"


def _acknowledged(line: Line) -> str:
    own = set(line.codes) - line.reported
    who = listed(line.units)
    if who and own & {"10-21", "10-32"}:
        return _call(Line(line.units, line.codes, to_units=True), list(line.units))
    on_the_road = "10-5" in own and "route" in line.rest.lower()
    if who and own & {"10-5", "10-16", "10-23", AT_STATION} and not on_the_road:
        return who[0].upper() + who[1:]
    return "10-4"
