"""What must stay true of a worksite's story, whenever something is added, moved or undone."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import pairwise

from fieldapp.doctrine import times
from fieldapp.doctrine.marking import VictimMark, victim_mark
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import as_mark, timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.refusal import Refusal


@contextmanager
def acting_on(tx: Transaction, worksite_id: str) -> Iterator[Record]:
    """Give the worksite to a use case, and refuse the result if it no longer makes sense."""
    worksite = tx.get("worksite", worksite_id)
    tx.follow(worksite["latest"])
    with staying_sound(tx, [worksite["id"]]):
        yield worksite | {"asked": worksite_id}  # the two differ if it was merged meanwhile


@contextmanager
def staying_sound(state: State, worksite_ids: Iterable[str]) -> Iterator[None]:
    """Only new contradictions are refused: one that came by a merge must not block the work."""
    before = {each: set(contradictions(state, each)) for each in worksite_ids}
    yield
    for worksite_id, known in before.items():
        for message in contradictions(state, worksite_id):
            if message not in known:
                raise Refusal(message, "at")


def contradictions(state: State, worksite_id: str) -> Iterator[str]:
    worksite = state.peek("worksite", worksite_id)
    if worksite is None:
        return
    yield from _shortfalls(state, worksite)
    yield from _misordered_counts(state, worksite)
    if stray := timeline(state, worksite).progress.stray:
        yield _(
            "%(team)s would not be at work on %(code)s at %(time)s. Check the order of the times.",
            team=(state.peek("team", stray.team) or {}).get("name", "?"),
            code=worksite["code"],
            time=times.show_time(stray.at, state.incident["timezone"]),
        )
    for kind, message in (
        ("victim", _("%(code)s would have two victims with one number.", code=worksite["code"])),
        (
            "location",
            _("%(code)s would have two locations with one number.", code=worksite["code"]),
        ),
    ):
        numbers = Counter(each["number"] for each in state.find(kind, worksite=worksite_id))
        if any(uses > 1 for uses in numbers.values()):
            yield message


def mark_at(state: State, location: Record) -> VictimMark:
    return victim_mark(map(as_mark, state.find("mark", location=location["id"])))


def overdrawn(state: State, location: Record) -> tuple[Record, int] | None:
    """The first mark that took out more people than were there, and how many more."""
    painted = VictimMark()
    for mark in state.find("mark", location=location["id"]):
        there = painted.dead if mark["type"] == "removed" else painted.live
        painted.apply(as_mark(mark))
        if painted.shortfall:
            return mark, mark["people"] - there
    return None


def _misordered_counts(state: State, worksite: Record) -> Iterator[str]:
    """The letter follows the last classification typed, so that must be the latest one too."""
    typed = sorted((fact, clock, at) for at, clock, fact, _people in worksite["statements"])
    for (fact, _clock, at), (next_fact, _next_clock, next_at) in pairwise(typed):
        if fact == next_fact and next_at < at:
            yield _(
                "Older counts would replace those given for %(code)s at %(time)s."
                " Check the order of the times.",
                code=worksite["code"],
                time=times.show_time(at, state.incident["timezone"]),
            )


def _shortfalls(state: State, worksite: Record) -> Iterator[str]:
    for location in state.find("location", worksite=worksite["id"]):
        if shortfall := mark_at(state, location).shortfall:
            yield _(
                "At %(time)s, more people would leave %(code)s V%(location)s than were confirmed"
                " there. Check the counts and the order of the times.",
                time=times.show_time(shortfall.at, state.incident["timezone"]),
                code=worksite["code"],
                location=location["number"],
            )
