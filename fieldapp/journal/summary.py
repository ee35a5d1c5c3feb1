"""What is derived for a worksite: its standing now, and its standing at any past time."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from fieldapp.doctrine import triage
from fieldapp.doctrine.codes import Code
from fieldapp.doctrine.headcount import STATED_COUNTS, Statement
from fieldapp.doctrine.marking import Mark
from fieldapp.doctrine.text import fold
from fieldapp.doctrine.timeline import Event, Moment, Timeline, replay
from fieldapp.doctrine.work import Step
from fieldapp.journal.entry import Values
from fieldapp.journal.fold import Folded
from fieldapp.journal.state import Record, State

FOREVER = 2**62
_SEARCHED = ("name", "address", "limits")


def as_mark(record: Record) -> Mark:
    return Mark(record["at"], record["type"], record["people"])


def timeline(state: State, worksite: Record, before: int | None = None) -> Timeline:
    events: list[tuple[int, int, Event]] = [
        (at, clock, Statement(at, fact, people))
        for at, clock, fact, people in worksite["statements"]
    ]
    for mark in state.find("mark", worksite=worksite["id"]):
        events.append((mark["at"], mark["clock"], as_mark(mark)))
    for each in state.find("step", worksite=worksite["id"]):
        step = Step(each["at"], each["type"], each.get("team"), each.get("level"))
        events.append((step.at, each["clock"], step))
    events.sort(key=lambda event: event[:2])
    edition = state.value("SELECT edition FROM incident") or "2015"
    return replay((event for _at, _clock, event in events), edition, before)


def summarise(state: State, worksite: Record, folded: Folded) -> None:
    """Add the derived fields to a worksite's record, and write its detail rows."""
    worksite["statements"] = list(_statements(folded))
    story = timeline(state, worksite)
    sites = state.find("worksite", parent=worksite["id"])
    # Something done there before the worksite was typed in shows that it was known by then.
    worksite["since"] = min(
        [worksite["at"], *(each.at for each in story.moments), *(site["since"] for site in sites)]
    )
    codes = list(
        dict.fromkeys(
            Code(**each.entry.changes["id_parts"]) for each in folded.changing("id_parts")
        )
    )
    worksite |= _naming(worksite, codes) | _standing(worksite, story, len(sites))
    worksite["priority"] = _priority(worksite, story)
    split_at = min((site["since"] for site in sites), default=FOREVER)
    details = {
        "spans": _spans(worksite["since"], story.moments, split_at),
        "counts": _counts(story.moments),
        "engagements": [
            (each.team, each.level, each.since, each.completed, each.until or FOREVER)
            for each in story.progress.engagements
        ],
    }
    for table, rows in details.items():
        kept = [] if worksite["withdrawn"] else [(worksite.get("sector"), *row) for row in rows]
        state.replace_rows(table, "worksite", worksite["id"], kept)
    # Even an undone code may have been painted, so it stays taken.
    taken = [(str(code), code.series, code.number, code.site) for code in codes]
    state.replace_rows("codes", "worksite", worksite["id"], taken)


def _statements(folded: Folded) -> Iterator[tuple[int, int, str, int | None]]:
    """Each count that a classification gave, with its time. The standing value comes last."""
    for fact in STATED_COUNTS:
        history = [each for each in folded.changing(fact) if not each.withdrawn]
        if not history:
            continue
        rivals = folded.clashes.get(fact, [history[-1].entry])
        # Of two clashing counts, the later time subtracts fewer rescues.
        limit = max(each.at for each in history if each.entry in rivals)
        yield limit, history[-1].entry.clock, fact, folded.values[fact]
        for each in reversed(history):
            if each.entry not in rivals and each.at <= limit:
                limit = each.at
                yield each.at, each.entry.clock, fact, each.entry.changes[fact]


def _naming(worksite: Record, codes: list[Code]) -> Values:
    code = Code(**worksite["id_parts"])
    words = [*map(str, codes), *(worksite.get(name) or "" for name in _SEARCHED)]
    lat, lon = worksite.get("position") or (None, None)
    return {
        "code": str(code),
        "code_order": code.order,
        "aliases": [str(other) for other in codes if other != code],
        "search": fold(" ".join(words)),
        "lat": lat,
        "lon": lon,
    }


def _standing(worksite: Record, story: Timeline, sites: int) -> Values:
    count, progress = story.headcount, story.progress
    missing_known = count.answers()["missing"] is not None
    return {
        "letter": triage.classify(triage.Facts.of(worksite), count.edition).letter,
        "state": progress.state,
        "level": progress.level,
        "sites": sites,
        "trapped": count.trapped,
        "rescued": count.rescued,
        "dead": count.dead,
        "missing_now": count.missing_at_least,
        "missing_known": missing_known,
        "missing_unknown": not (missing_known or progress.closed or sites),
        "latest": max([worksite["at"], *(each.at for each in story.moments)]),
    }


def _priority(worksite: Record, story: Timeline) -> str:
    """A key that sorts pinned worksites first, finished ones last, and the rest by urgency."""
    urgency = triage.urgency(
        triage.Facts.of(worksite),
        story.headcount.edition,
        worksite["trapped"],
        worksite["missing_now"],
    )
    ranks = (story.progress.closed, worksite.get("pin") or 4_000_000, *urgency)
    return " ".join([*(f"{rank + 5_000_000:07}" for rank in ranks), worksite["code_order"]])


def _spans(since: int, moments: list[Moment], split_at: int) -> Iterator[tuple[Any, ...]]:
    """(since, until, state, level), up to the time its first site takes over the count."""
    changes: list[tuple[int, str, int | None]] = [(since, "waiting", None)]
    for moment in moments:
        if (moment.state, moment.level) != changes[-1][1:]:
            changes.append((moment.at, moment.state, moment.level))
    for (start, standing, level), (end, *_next) in pairwise([*changes, (FOREVER, "", None)]):
        if start < min(end, split_at):
            yield start, min(end, split_at), standing, level


def _counts(moments: list[Moment]) -> Iterator[tuple[Any, ...]]:
    """(at, newly rescued, newly confirmed dead)."""
    for before, after in pairwise([Moment(0, "waiting", None, 0, 0), *moments]):
        if (before.rescued, before.dead) != (after.rescued, after.dead):
            yield after.at, after.rescued - before.rescued, after.dead - before.dead
