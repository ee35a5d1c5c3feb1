"""One worksite in full for a pack, and a stamp that changes whenever that would."""

import json
from collections.abc import Iterable

from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.doctrine.marking import VictimMark
from fieldapp.journal.entry import Values, digest
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.operations import log, photos, sketches, victims

STAMP_LENGTH = 12
_HISTORY_LINES = 8
_CLOSES = {"closed": True, "reopened": False, "assigned": False}
# Every row that `detail` reads. A record gets a new rowid at each writing; a log line may not.
_SOURCES = (
    "SELECT rowid FROM worksites WHERE id = own",
    "SELECT group_concat(rowid) FROM worksites WHERE parent = own",
    *(
        f"SELECT group_concat(rowid) FROM {table} WHERE worksite = own"
        for table in ("marks", "steps", "locations", "sketches", "photos")
    ),
    """SELECT group_concat(m.rowid) FROM locations l
    CROSS JOIN marks m ON m.location = l.id WHERE l.worksite = own""",
    "SELECT group_concat(entry || ' ' || at || ' ' || withdrawn) FROM log WHERE worksite = own",
)


def stamps(state: State, worksite_ids: Iterable[str]) -> dict[str, str]:
    rows = state.rows(
        f"""SELECT own, {", ".join(f"({source})" for source in _SOURCES)}
        FROM (SELECT value AS own FROM json_each(?))""",
        [json.dumps(list(worksite_ids))],
    )
    return {row[0]: digest(repr(row))[:STAMP_LENGTH] for row in rows}


def detail(state: State, own: str, keys: list[str]) -> Values:
    worksite = state.get("worksite", own)
    story = timeline(state, worksite)
    lines = log.lines(state, own, size=_HISTORY_LINES)
    held = state.rows("SELECT DISTINCT submission FROM log WHERE worksite = ?", [own])
    return {
        "values": {key: worksite.get(key) for key in keys}
        | story.headcount.answers()
        | {"at": None},
        "unmarked": story.headcount.live_unmarked,
        "locations": [_location(*each) for each in victims.locations(state, own)],
        "sketches": [_sketch(each) for each in sketches.of(state, own)],
        "photos": [
            {key: each[key] for key in ("id", "caption", "at")} for each in photos.of(state, own)
        ],
        "history": [
            {key: line[key] for key in ("at", "text", "author", "withdrawn")} for line in lines
        ],
        # What a browser needs to carry the story on.
        "stated": {fact: worksite.get(fact) for fact in STATED_COUNTS},
        "events": _events(state, worksite),
        "atWork": bool(story.progress.at_work),
        "holds": [key for (key,) in held],
    }


def _location(record: Record, mark: VictimMark) -> Values:
    return {key: record.get(key) for key in ("id", "number", "place", "arrow")} | {
        "live": mark.live,
        "dead": mark.dead,
        "lines": [{"text": line.text, "struck": line.struck} for line in mark.lines],
    }


def _sketch(sketch: Record) -> Values:
    described = {key: sketch.get(key) for key in ("id", "title", "at", "background", "footprint")}
    return described | {"shapes": sketches.shapes(sketch)}


def _events(state: State, worksite: Record) -> list[Values]:
    """Statements, marks, closings and reopenings, in the order that the server replays them."""
    events: list[tuple[int, int, Values]] = [
        (at, clock, {"fact": fact, "people": people})
        for at, clock, fact, people in worksite["statements"]
    ]
    for mark in state.find("mark", worksite=worksite["id"]):
        told = {key: mark[key] for key in ("type", "people", "location")}
        events.append((mark["at"], mark["clock"], told))
    for step in state.find("step", worksite=worksite["id"]):
        if step["type"] in _CLOSES:
            events.append((step["at"], step["clock"], {"closed": _CLOSES[step["type"]]}))
    return [event | {"at": at} for at, _clock, event in sorted(events, key=lambda each: each[:2])]
