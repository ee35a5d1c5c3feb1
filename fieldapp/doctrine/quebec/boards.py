"""The units, the call card and what falls due, from the calls in order."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.doctrine.quebec.asking import Details, all_codes, from_dispatch, kept_units
from fieldapp.doctrine.quebec.codes import ALARMS, AT_STATION, OWN_STATE, tens
from fieldapp.doctrine.quebec.fleet import RESPONDING, Unit
from fieldapp.doctrine.quebec.lines import Line
from fieldapp.doctrine.quebec.units import COMMAND_POST
from fieldapp.doctrine.times import MINUTE

FIRST_CODES = tens(7, 8, 9, 18, 19, 22)
_AT_WORK = (*tens(7, 8, 9, 18), *ALARMS)
_LEVELS = {"10-07": 1, "10-09": 1} | {code: level for level, code in enumerate(ALARMS, 2)}


class Due(NamedTuple):
    kind: str  # "first_code" or "update"
    at: int
    codes: tuple[str, ...]  # what is expected
    late: bool = False


@dataclass
class Board:
    units: dict[str, Unit] = field(default_factory=dict)
    card: str = "none"  # then "open" or "closed"
    card_since: int | None = None
    alarm: int = 0  # 1 from 10-07, then 2 to 5
    chemical: int = 0  # level I or II of Code 99
    situation: str = ""  # the last code that told how the call stands
    arrived: int | None = None
    responded: bool = False
    dues: list[Due] = field(default_factory=list)


def board(calls: Iterable[tuple[int, Line, Details]], now: int) -> Board:
    """`now` only says which dues are late: a call from a clock that runs fast still counts."""
    made = Board()
    for at, line, details in calls:
        _hear(made, at, line, details)
    made.dues = sorted((due._replace(late=now > due.at) for due in made.dues), key=lambda d: d.at)
    return made


def _hear(made: Board, at: int, line: Line, details: Details) -> None:
    if from_dispatch(line):
        if "10-3" in line.codes and details.get("cancelled") == "affectation annulée":
            _cancel(made, at, line)
        codes = [code for code in line.codes if code in ("10-19", "10-22")]
    else:
        codes = [code for code in all_codes(line, details) if code not in line.reported]
        for name in made.units.keys() & line.units:
            made.units[name].off_air = False
    kept = kept_units(line, details)
    for code in codes:
        if made.card != "open" and code in (*tens(16, 17, 49), *_AT_WORK):
            _open(made, at)
        _move_units(made, at, line, code, kept)
        _follow_situation(made, at, code, kept)
    if "Code 99" in codes:
        made.chemical = max(made.chemical, 2 if {"10-09", *ALARMS} & {*codes} else 1)
    owing = any(unit.owes for unit in made.units.values())
    made.responded |= owing
    if made.card == "open" and made.responded and not owing:
        made.card, made.card_since, made.dues = "closed", at, []


def _open(made: Board, at: int) -> None:
    vars(made).update(vars(Board(made.units, "open", at)))


def _cancel(made: Board, at: int, line: Line) -> None:
    for unit in made.units.values():
        if unit.state in RESPONDING and (unit.unit in line.units or not line.units):
            unit.become("cancelled", at)


def _move_units(made: Board, at: int, line: Line, code: str, kept: list[str]) -> None:
    callers = [name for name in line.units if name != COMMAND_POST]
    if code in OWN_STATE:
        for name in (each for caller in callers for each in _covered(made, caller, code)):
            unit = made.units.setdefault(name, Unit(name))
            if code == "10-5" and "route" in line.rest.lower():
                unit.at_station = False
            unit.hear(code, at)
    elif code in _AT_WORK:
        _enlist(made, at, callers)
    elif code in ("10-19", "10-22") and made.card == "open":
        _enlist(made, at, kept)
        freed = RESPONDING if code == "10-22" else ("en_route",)
        for unit in made.units.values():
            named = not line.to_units or not callers or unit.unit in callers
            if named and unit.state in freed and unit.unit not in kept:
                unit.hear("10-5", at)


def _enlist(made: Board, at: int, names: list[str]) -> None:
    """A unit that reports from the scene, or is kept there, is on the card even with no 10-17."""
    for name in names:
        unit = made.units.setdefault(name, Unit(name))
        if not unit.owes:
            unit.hear("10-17", at)


def _covered(made: Board, caller: str, code: str) -> list[str]:
    """A station speaks for those of its vehicles that are on the card."""
    if not caller.startswith("caserne ") or code not in ("10-5", AT_STATION):
        return [caller]
    ending = caller.removeprefix("caserne ").zfill(2)
    return [
        name
        for name, unit in made.units.items()
        if (name == caller or (name.isdigit() and name[-2:] == ending and unit.owes))
        and (name == caller or code == AT_STATION or unit.state != "out_of_service")
    ]


def _follow_situation(made: Board, at: int, code: str, kept: list[str]) -> None:
    if code == "10-17" and made.arrived is None:
        made.arrived = at
        if not made.situation:
            made.dues.append(Due("first_code", at + MINUTE, FIRST_CODES))
    if code not in (*_AT_WORK, *tens(10, 19, 22, 26)):
        return
    made.alarm = max(made.alarm, _LEVELS.get(code, 0))
    updates = [due for due in made.dues if due.codes == tens(8, 9)]
    if code == "10-22" and kept and updates:
        made.dues = updates
        return
    made.situation = code
    made.dues = [due for due in made.dues if due.kind == "first_code" and code in ALARMS]
    if code in _AT_WORK:
        made.dues.append(
            Due("update", at + 10 * MINUTE, (code,) if code == "10-18" else tens(8, 9))
        )
