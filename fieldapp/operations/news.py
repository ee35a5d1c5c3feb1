"""How recent this tablet's knowledge of each other one is.

A stamp says: at this time, that tablet had written these entries and no others. Stamps travel
beside entries, through any number of tablets, and count only once those entries are here.
"""

from typing import Any

from fieldapp.journal.state import State
from fieldapp.operations import clocks, survey

Stamp = dict[str, Any]  # `at`, and `wrote`: the last seq of each of the tablet's writers
_AWAITED = 3  # stamps kept for a tablet while their entries are on their way
_MOST = 1000  # tablets in a message, and writers in a stamp


def message(state: State, here: str, now: int) -> dict[str, Any]:
    own = {"at": now, "wrote": survey.traces(state).get(here, survey.Trace()).writers.copy()}
    stamps = {
        device: {"at": stamp["at"], "wrote": stamp["wrote"]}
        for device, stamp in _held(state, now).items()
    }
    return {"from": here, "saw": survey.lamport(state), "stamps": stamps | {here: own}}


def take(state: State, here: str, now: int, said: object) -> None:
    """What is malformed is left out: figures then look older, never fresher."""
    said = said if isinstance(said, dict) else {}
    stamps = _valid(said.get("stamps"))
    sender, given = said.get("from"), {}
    if isinstance(sender, str) and sender in stamps and _is_count(said.get("saw")):
        echo = stamps[here]["at"] if here in stamps and sender != here else 0
        given[sender] = clocks.Reading(said["saw"], stamps[sender]["at"], echo)
    clocks.review(state, here, now, given)
    notes = survey.noted(state, "stamps")
    for device, stamp in stamps.items():
        known = notes.get(device, [])
        # Met again later, a stamp must not gain from the time that has passed.
        if device == here or any(_is_same(it, stamp) for it in known):
            continue
        at = clocks.believed(state, device, stamp["at"], now)
        if at is None and device in given:
            at = given[device].after  # whatever its clock says, it spoke after hearing that
        if at:
            notes[device] = [*known, {"at": at, "said": stamp["at"], "wrote": stamp["wrote"]}]
    survey.note(state, "stamps", {d: _useful(state, known, now) for d, known in notes.items()})


def _is_same(known: Stamp, stamp: Stamp) -> bool:
    return bool(known["said"] == stamp["at"] and known["wrote"] == stamp["wrote"])


def as_of(state: State, now: int) -> dict[str, int]:
    """By device, the moment up to which everything that it wrote is here."""
    return {device: min(stamp["at"], now) for device, stamp in _held(state, now).items()}


def _held(state: State, now: int) -> dict[str, Stamp]:
    notes = survey.noted(state, "stamps")
    useful = {device: _useful(state, known, now) for device, known in notes.items()}
    return {device: it[0] for device, it in useful.items() if it and it[0]["here"]}


def _useful(state: State, stamps: list[Stamp], now: int) -> list[Stamp]:
    """The latest stamp whose entries are here, then a few later ones."""
    awaited: list[Stamp] = []
    for stamp in sorted(stamps, key=lambda it: it["at"])[::-1]:
        if stamp["at"] > now + clocks.TOLERANCE:
            continue  # taken while this tablet's own clock was ahead
        if stamp.get("here") or _is_here(state, stamp):
            return [stamp | {"here": True}, *awaited[:_AWAITED]]
        awaited.append(stamp | {"here": False})
    return awaited[:_AWAITED]


def _is_here(state: State, stamp: Stamp) -> bool:
    count = "SELECT count(*) FROM journal WHERE writer = ? AND seq <= ?"
    return all(state.value(count, [writer, seq]) == seq for writer, seq in stamp["wrote"].items())


def _valid(stamps: object) -> dict[str, Stamp]:
    if not isinstance(stamps, dict) or len(stamps) > _MOST:
        return {}
    return {device: it for device, it in stamps.items() if _is_id(device) and _is_stamp(it)}


def _is_stamp(stamp: object) -> bool:
    if not isinstance(stamp, dict) or not isinstance(wrote := stamp.get("wrote"), dict):
        return False
    sound = all(_is_id(writer) and _is_count(seq) for writer, seq in wrote.items())
    return sound and len(wrote) <= _MOST and _is_count(stamp.get("at"))


def _is_id(value: object) -> bool:
    return isinstance(value, str) and len(value) <= 64 and value.isascii()


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value < 2**40
