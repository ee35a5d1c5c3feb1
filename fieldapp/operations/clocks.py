"""Whose clock is off. With no time server, a clock can only be compared with this tablet's."""

from typing import Any, NamedTuple

from fieldapp.doctrine.deadlines import show_length
from fieldapp.doctrine.times import MINUTE
from fieldapp.journal.state import State, among
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import survey

TOLERANCE = 5 * MINUTE
_DAY = 24 * 60 * MINUTE
_CAUSES = 300  # how far back among its causes a reading is checked

# By device. `offset`: seconds ahead, 0 if right. `live`: when a link measured it.
# `since`: the Lamport clock when it went off. `read`: the last reading. `was_ahead`: ever.
Notes = dict[str, dict[str, Any]]


class Reading(NamedTuple):
    """A time that a tablet gave."""

    saw: int  # the highest Lamport clock that it held then
    at: int
    after: int = 0  # the last time by this tablet's clock that it had heard of


class Off(NamedTuple):
    offset: int
    measured: bool  # on a live link; otherwise it is off by at least that much
    acknowledged: bool

    @property
    def sentence(self) -> str:
        gap = abs(self.offset)
        length = _("%(days)s days", days=gap // _DAY) if gap >= 2 * _DAY else show_length(gap)
        length = length if self.measured else _("at least %(length)s", length=length)
        if self.offset > 0:
            return _("Its clock is ahead by %(length)s.", length=length)
        return _("Its clock is behind by %(length)s.", length=length)


def off(state: State) -> dict[str, Off]:
    wrong = {device: it for device, it in survey.noted(state, "clocks").items() if it["offset"]}
    return {
        device: Off(it["offset"], bool(it.get("live")), _is_acknowledged(state, device, it))
        for device, it in wrong.items()
    }


def acknowledge(tx: Transaction, device: str, name: str) -> None:
    tx.create("clock_notice", {"device": device}, {"action": "tablet.clock", "name": name})


def measure(state: State, device: str, their_now: int, now: int) -> None:
    notes = survey.noted(state, "clocks")
    offset = their_now - now if abs(their_now - now) > TOLERANCE else 0
    _set(state, notes, device, offset, live=now)
    survey.note(state, "clocks", notes)


def review(state: State, here: str, now: int, given: dict[str, Reading]) -> None:
    """Judge each tablet by the last time it gave: in `given`, or else in its last entry."""
    notes = survey.noted(state, "clocks")
    readings = {
        device: Reading(trace.latest[0] - 1, trace.latest[1])
        for device, trace in survey.traces(state).items()
    }
    readings |= {d: it for d, it in given.items() if it.saw > readings.get(d, (-1,))[0]}
    readings.pop(here, None)
    # Those ahead first: their entries must not make the others look behind.
    for device, reading in sorted(readings.items(), key=lambda pair: -pair[1].at):
        last = Reading(*notes.get(device, {}).get("read", (-1, 0)))
        if reading.saw >= last.saw and reading.at != last.at:
            _judge(state, notes, device, reading, now)
            notes[device]["read"] = [reading.saw, reading.at]
    started = state.value(
        "SELECT min(json_extract(body, '$.written_at')) FROM journal WHERE clock = 1"
    )
    _set(state, notes, here, now - started if started and now < started - TOLERANCE else 0)
    survey.note(state, "clocks", notes)


def believed(state: State, device: str, at: int, now: int) -> int | None:
    """A moment of this tablet's clock that is not after `at` of that device's; None if unsure."""
    known = survey.noted(state, "clocks").get(device, {})
    ahead = max(known.get("offset", 0), 0)
    if (ahead and not known.get("live")) or at - ahead > now + TOLERANCE:
        return None
    return int(min(at - ahead, now))


def _judge(state: State, notes: Notes, device: str, reading: Reading, now: int) -> None:
    known, gap = notes.setdefault(device, {"offset": 0}), reading.at - now
    if known.get("live") and abs(now - known["live"]) <= TOLERANCE < abs(gap):
        return  # a link has just measured it
    if gap > TOLERANCE:
        if gap > known["offset"] + TOLERANCE or known["offset"] <= 0:
            _set(state, notes, device, gap)
    elif known["offset"] > 0:
        if _went_back(known, reading, now) or (
            gap >= -TOLERANCE and _is_acknowledged(state, device, known)
        ):
            _set(state, notes, device, 0)
    elif gap >= -TOLERANCE:
        _set(state, notes, device, 0)
    elif (early := reading.at - _cause(state, notes, device, reading, now)) < -TOLERANCE:
        _set(state, notes, device, early)
    elif not known.get("live"):
        _set(state, notes, device, 0)


def _went_back(known: dict[str, Any], reading: Reading, now: int) -> bool:
    """News that is slow to come hides a fast clock, so only proof clears one."""
    saw, at = known.get("read", (reading.saw, 0))
    if known.get("live"):
        at = max(at, known["live"] + known["offset"])
    is_later = reading.saw > saw or reading.at >= now - TOLERANCE
    return bool(is_later and reading.at < at) or abs(reading.at - reading.after) <= TOLERANCE


def _cause(state: State, notes: Notes, device: str, reading: Reading, now: int) -> int:
    """A time that the reading must follow: its tablet held an entry of each lower clock."""
    unsure, devices = among(
        "json_extract(body, '$.device')", [device, *(d for d in notes if notes[d].get("was_ahead"))]
    )
    found = state.value(
        f"""SELECT max(at) FROM (
            SELECT min(CASE WHEN {unsure} THEN 0 ELSE json_extract(body, '$.written_at') END) AS at
            FROM journal WHERE clock = 1 OR clock BETWEEN ? AND ? GROUP BY clock)
        WHERE at <= ?""",
        [*devices, reading.saw - _CAUSES, reading.saw, now + TOLERANCE],
    )
    return int(found or 0)


def _set(state: State, notes: Notes, device: str, offset: int, live: int | None = None) -> None:
    known = notes.setdefault(device, {"offset": 0})
    if offset and offset * known["offset"] <= 0:
        known["since"] = survey.lamport(state)
    known |= {"offset": offset, "live": live, "was_ahead": known.get("was_ahead") or offset > 0}


def _is_acknowledged(state: State, device: str, known: dict[str, Any]) -> bool:
    return any(it["clock"] > known["since"] for it in state.find("clock_notice", device=device))
