"""What is derived for a worksite: its standing now, and its standing at any past time."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from fieldapp.doctrine import joint, triage
from fieldapp.doctrine.codes import Code
from fieldapp.doctrine.headcount import STATED_COUNTS, Statement
from fieldapp.doctrine.marking import Mark, victim_mark
from fieldapp.doctrine.text import fold
from fieldapp.doctrine.timeline import Event, Moment, Timeline, replay
from fieldapp.doctrine.work import Step
from fieldapp.journal import alarms
from fieldapp.journal.entry import Values, canonical
from fieldapp.journal.fold import Amended, Folded
from fieldapp.journal.spans import FOREVER as FOREVER
from fieldapp.journal.spans import counted_spans, is_open, open_times
from fieldapp.journal.state import Record, State

_SEARCHED = ("name", "address", "limits")
_WARNINGS = ("hazards", "hazard_details", "security")


def as_mark(record: Record) -> Mark:
    return Mark(record["at"], record["type"], record["people"], record["location"])


def timeline(state: State, worksite: Record, before: int | None = None) -> Timeline:
    sides = [worksite["id"], *worksite.get("merged", ())]
    stated = worksite.get("joint_statements") or [(*row, sides) for row in worksite["statements"]]
    events: list[tuple[int, int, Event, list[str]]] = [
        (at, clock, Statement(at, fact, people), speakers)
        for at, clock, fact, people, speakers in stated
    ]
    for mark in state.find("mark", worksite=worksite["id"]):
        events.append((mark["at"], mark["clock"], as_mark(mark), _speakers(mark, sides)))
    for each in state.find("step", worksite=worksite["id"]):
        step = Step(each["at"], each["type"], each.get("team"), each.get("level"))
        events.append((step.at, each["clock"], step, _speakers(each, sides)))
        if alarms.unseen(state, worksite, each):
            events.append((step.at, each["clock"], Step(step.at, "reopened"), events[-1][3]))
    events.sort(key=lambda event: event[:2])
    edition = state.value("SELECT edition FROM incident") or "2015"
    if sides[1:]:
        story = joint.replay([event[2:] for event in events], sides, edition, before)
    else:
        story = replay((event[2] for event in events), edition, before)
    if story.progress.closed:
        sites = state.find("worksite", parent=worksite["id"])
        story.progress.closed = not is_open(sites, (before or FOREVER) - 1)
    return story


def _speakers(record: Record, sides: list[str]) -> list[str]:
    """The sides of a merged worksite that a mark or a step speaks for, its own first."""
    named = [record.get("origins", record).get("worksite", sides[0]), *record.get("covers", ())]
    return [side for side in named if side in sides] or sides[:1]


def summarise(state: State, worksite: Record, folded: Folded, absorbed: list[Record]) -> None:
    """Add the derived fields to a worksite's record, and write its detail rows."""
    worksite["statements"] = list(_statements(folded))
    if absorbed or "merged_into" in worksite:
        worksite["saw"] = {
            str(each.entry.clock): list(each.entry.says["saw"])
            for each in folded.entries
            if each.entry.says and "saw" in each.entry.says
        }
    if absorbed:
        worksite["joint_statements"] = list(_joint_statements([worksite, *absorbed]))
    story = timeline(state, worksite)
    sites = state.find("worksite", parent=worksite["id"])
    # Something done there before the worksite was typed in shows that it was known by then.
    parts = (each["since"] for each in (*sites, *absorbed))
    worksite["since"] = min([worksite["at"], *(each.at for each in story.moments), *parts])
    codes = list(
        dict.fromkeys(
            Code(**each.entry.changes["id_parts"]) for each in folded.changing("id_parts")
        )
    )
    if "merged_into" in worksite:
        worksite["codes"] = [list(code) for code in codes]
    codes = list(dict.fromkeys([*codes, *(Code(*c) for each in absorbed for c in each["codes"])]))
    worksite |= _naming(worksite, codes, absorbed) | _standing(worksite, story, len(sites))
    worksite |= _doubts(state, worksite, story)
    worksite["priority"] = _priority(worksite, story)
    if worksite.get("parent"):
        worksite["open"] = open_times(worksite["since"], story.moments)
    details = {
        "spans": counted_spans(worksite["since"], story.moments, sites),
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
    state.replace_rows("codes", "worksite", worksite["id"], [] if "codes" in worksite else taken)


def _doubts(state: State, worksite: Record, story: Timeline) -> Values:
    """What only a person can settle, kept here so that it is found without a search."""
    doubts: Values = {}
    if story.moments:
        marks: dict[str, list[Mark]] = {}
        for each in state.find("mark", worksite=worksite["id"]):
            marks.setdefault(each["location"], []).append(as_mark(each))
        if any(victim_mark(each).shortfall for each in marks.values()):
            doubts["overdrawn"] = True
    if story.moments and not story.progress.closed and (step := alarms.doubted(state, worksite)):
        doubts["doubted"] = step["id"]
    return doubts


def _joint_statements(sides: list[Record]) -> Iterator[tuple[Any, ...]]:
    """Each side's statements, with the sides that they speak for."""
    ids = [side["id"] for side in sides]
    for side in sides:
        for at, clock, fact, people in side["statements"]:
            seen = side["saw"].get(str(clock), ())
            yield at, clock, fact, people, [i for i in ids if i == side["id"] or i in seen]


def _statements(folded: Folded) -> Iterator[tuple[int, int, str, int | None]]:
    """Each count that a classification gave: (at, clock, fact, people)."""
    for fact in STATED_COUNTS:
        history = [each for each in folded.changing(fact) if not each.withdrawn]
        rivals = folded.clashes.get(fact, [])
        history = [
            each for each in history if each.entry in rivals or not _overruled(each, history)
        ]
        for entry, at, _withdrawn in history:
            if entry not in rivals and fact not in (entry.says or {}).get("echoed", ()):
                yield at, entry.clock, fact, entry.changes[fact]
        if rivals:
            # Of two clashing counts, the later time subtracts fewer rescues.
            at = max(each.at for each in history if each.entry in rivals)
            yield at, rivals[-1].clock, fact, folded.values[fact]


def _overruled(given: Amended, history: list[Amended]) -> bool:
    """A settled count is dated as it was first given, and silences what it was chosen over."""
    return any(
        given.entry.id in entry.supersedes or (given.at >= at and given.entry.clock < entry.clock)
        for entry, at, _withdrawn in history
        if (entry.says or {}).get("action") == "settled.field"
    )


def _naming(worksite: Record, codes: list[Code], absorbed: list[Record]) -> Values:
    code = Code(**worksite["id_parts"])
    words = [*map(str, codes), *(worksite.get(name) or "" for name in _SEARCHED)]
    words += [each["search"] for each in absorbed]
    lat, lon = worksite.get("position") or (None, None)
    return {
        "code": str(code),
        "code_order": code.order,
        "aliases": [str(other) for other in codes if other != code],
        "search": fold(" ".join(words)),
        "street": " ".join(re.findall(r"\w+", fold(worksite.get("address") or ""))) or None,
        "lat": lat,
        "lon": lon,
    }


def _standing(worksite: Record, story: Timeline, sites: int) -> Values:
    count, progress = story.headcount, story.progress
    warnings = {key: worksite[key] for key in _WARNINGS if worksite.get(key)}
    missing_known = count.answers()["missing"] is not None
    return {
        "letter": triage.classify(triage.Facts.of(worksite), count.edition).letter,
        "state": progress.state,
        "level": progress.level,
        "sites": sites,
        "hazardous": bool(worksite.get("hazards") or worksite.get("hazard_details")),
        "warnings": canonical(warnings) if warnings else None,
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
    count, facts = story.headcount, triage.Facts.of(worksite)
    if facts.missing == 0:
        # "Nobody is missing" holds a worksite down the list only while it is still true.
        facts = replace(facts, missing=count.answers()["missing"])
    urgency = triage.urgency(facts, count.edition, count.trapped, count.missing_at_least)
    ranks = (story.progress.closed, worksite.get("pin") or 4_000_000, *urgency)
    return " ".join([*(f"{rank + 5_000_000:07}" for rank in ranks), worksite["code_order"]])


def _counts(moments: list[Moment]) -> Iterator[tuple[Any, ...]]:
    """(at, newly rescued, newly confirmed dead)."""
    for before, after in pairwise([Moment(0, "waiting", None, 0, 0), *moments]):
        if (before.rescued, before.dead) != (after.rescued, after.dead):
            yield after.at, after.rescued - before.rescued, after.dead - before.dead
