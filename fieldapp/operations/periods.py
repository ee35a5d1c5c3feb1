"""Operational periods: numbered in order of time, and never overlapping."""

from itertools import combinations

from fieldapp.doctrine import times
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations.figures import Period
from fieldapp.refusal import Refusal

USUAL_LENGTH = 12 * times.HOUR
LONGEST_DAYS = 7
_GRACE = times.HOUR  # a report on one period is often written just after the next has begun


def every(state: State) -> list[Record]:
    """Each has a `number`, a `start` that it includes and an `end` that it does not."""
    return sorted(state.find("period"), key=lambda each: (each["start"], each["number"]))


def at(state: State, instant: int) -> Record | None:
    return next((p for p in reversed(every(state)) if p["start"] <= instant < p["end"]), None)


def nearest(state: State, instant: int) -> Record | None:
    """The one under way, or else the next, or else the last."""
    known = every(state)
    return next((each for each in known if instant < each["end"]), known[-1] if known else None)


def following(state: State, period: Record) -> Record | None:
    return next((each for each in every(state) if each["start"] > period["start"]), None)


def proposed(state: State, now: int) -> Period:
    """Straight after the last one and as long, or from this hour if that would be over already."""
    start, length = now - now % times.HOUR, USUAL_LENGTH
    for last in every(state)[-1:]:
        length = last["end"] - last["start"]
        start = last["end"] if last["end"] + length > now else max(start, last["end"])
    return Period(start, start + length)


def after(state: State, reported: Period) -> Period:
    """The period that a report looks ahead to, whether or not it has been set yet."""
    known = every(state)
    earliest = max(reported.end - _GRACE, reported.start + 1)
    for each in known:
        if each["start"] >= earliest and each["end"] > reported.end:
            return Period(each["start"], each["end"])
    if known and known[-1]["end"] >= earliest:
        return proposed(state, reported.end)
    return Period(reported.end, reported.end + USUAL_LENGTH)


def clashing(state: State) -> set[str]:
    """Those that share time or a number, as two tablets or a restored action can bring about."""
    return {
        each["id"]
        for one, later in combinations(every(state), 2)
        if later["start"] < one["end"] or later["number"] == one["number"]
        for each in (one, later)
    }


def create(tx: Transaction, values: Values) -> str:
    number = 1 + max((each["number"] for each in every(tx)), default=0)
    fields = {"number": number, "start": values["start"], "end": values["end"]}
    _check(tx, fields)
    return str(tx.create("period", fields, {"action": "period.set", **fields})["id"])


def change(tx: Transaction, period_id: str, changes: Values) -> None:
    if not changes:
        return
    period = tx.get("period", period_id) | changes
    _check(tx, period)
    # Both ends are written, so that two tablets' edits cannot combine into a backwards period.
    span = {"start": period["start"], "end": period["end"]}
    says = {"action": "period.changed", "number": period["number"], **span}
    tx.update("period", period_id, span, says)


def _check(state: State, period: Values) -> None:
    if period["end"] <= period["start"]:
        raise Refusal(_("The period must end after it starts."), "end")
    if period["end"] - period["start"] > LONGEST_DAYS * 24 * times.HOUR:
        raise Refusal(_("A period lasts %(days)s days at most.", days=LONGEST_DAYS), "end")
    zone = state.incident["timezone"]
    for other in reversed(every(state)):
        number = other["number"]
        if number < period["number"] and other["end"] > period["start"]:
            words = _(
                "Period %(number)s runs until %(time)s. Start then or later, or shorten it first.",
                number=number,
                time=times.show_time(other["end"], zone),
            )
            raise Refusal(words, "start")
    for other in every(state):
        if other["number"] > period["number"] and other["start"] < period["end"]:
            words = _(
                "Period %(number)s starts on %(time)s. End by then, or move it first.",
                number=other["number"],
                time=times.show_time(other["start"], zone),
            )
            raise Refusal(words, "end")
