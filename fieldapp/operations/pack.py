"""What a browser takes out of range: every worksite in brief, and the nearest ones in detail."""

import json
from collections.abc import Sequence
from functools import cache, partial

from fieldapp.doctrine import triage
from fieldapp.doctrine.codes import team_prefix
from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.doctrine.marking import VictimMark
from fieldapp.doctrine.text import fold
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import FOREVER, timeline
from fieldapp.operations import (
    classification,
    log,
    pack_rules,
    photos,
    sectors,
    sketches,
    teams,
    victims,
)

DETAIL_LIMIT = 200
OPENED_LIMIT = 60
_HISTORY_LINES = 8
_COPIED = ("id", "code", "name", "address", "sector", "parent", "position", "letter", "state")
_COUNTED = ("trapped", "rescued", "dead")
_READ = (
    *(*_COPIED, *_COUNTED, *pack_rules.FACTS),
    *("missing_now", "missing_known", "hazardous", "hazards", "hazard_details"),
)
_CLOSES = {"closed": True, "reopened": False, "assigned": False}


def build(
    state: State, sector_id: str, unit: str, opened: Sequence[str], *, with_detail: bool = True
) -> Values:
    """`sector_id` is the one last worked in, and `opened` lists worksites, the latest first."""
    incident, listed = state.incident, _listed(state)
    known_teams = state.find("team")
    team = next((each for each in known_teams if fold(each["name"]) == fold(unit)), None)
    mine = _my_sector(state, sector_id, team, opened)
    detailed = _to_detail(state, listed, mine, opened) if with_detail else set()
    keys = [each.key for each in classification.form(state).fields if not each.computed]
    reason = cache(partial(triage.reason, edition=incident["edition"]))
    return {
        "version": state.version,
        "incident": {key: incident.get(key) for key in ("name", "edition", "timezone", "exercise")},
        "sectors": [_sector(each) for each in sectors.every(state)],
        "mySector": mine,
        "teams": [_team(each) for each in known_teams if incident.get("team_codes")],
        "myTeam": team["id"] if team and incident.get("team_codes") else None,
        "rules": pack_rules.tables(state),
        "worksites": [
            _brief(each)
            | {"reason": reason(classification.category_of(each, incident["edition"]))}
            | ({"detail": _detail(state, each["id"], keys)} if each["id"] in detailed else {})
            for each in listed
        ],
    }


def _listed(state: State) -> list[Record]:
    """By priority, with only the fields needed: thousands of whole records are slow and large."""
    paths = ", ".join(f"'$.{key}'" for key in _READ)
    rows = state.rows(
        f"""SELECT json_extract(w.data, {paths}), (
            SELECT json_group_array(json_extract(t.data, '$.name')) FROM engagements e
            CROSS JOIN teams t ON t.id = e.team WHERE e.worksite = w.id AND +e.until = {FOREVER})
        FROM worksites w WHERE withdrawn = 0 ORDER BY priority"""
    )
    return [
        dict(zip(_READ, json.loads(values), strict=True), teams=json.loads(names))
        for values, names in rows
    ]


def _my_sector(state: State, last: str, team: Record | None, opened: Sequence[str]) -> str | None:
    known = [sector["id"] for sector in state.find("sector")]
    seen = state.peek("worksite", opened[0]) if opened else None
    guesses = (
        last,
        teams.standing_of(state, team).sector if team else None,
        seen.get("sector") if seen else None,
        *(known if len(known) == 1 else ()),
    )
    return next((guess for guess in guesses if guess in known), None)


def _to_detail(
    state: State, listed: list[Record], mine: str | None, opened: Sequence[str]
) -> set[str]:
    """Those opened, then my sector's, then the others, each by priority, up to the limit."""
    seen = set(opened[:OPENED_LIMIT])
    near = (sectors.members(state, mine) if mine else None) or []
    ranked = sorted(
        listed, key=lambda each: (each["id"] not in seen, each.get("sector") not in near)
    )
    return {each["id"] for each in ranked[:DETAIL_LIMIT]}


def _sector(sector: Record) -> Values:
    named = {"label": sectors.label(sector), "title": sectors.title(sector)}
    return {key: sector.get(key) for key in ("id", "letter", "name", "parent")} | named


def _team(team: Record) -> Values:
    return {"id": team["id"], "name": team["name"], "prefix": team_prefix(team["name"])}


def _brief(worksite: Record) -> Values:
    return {key: worksite.get(key) for key in (*_COPIED, *_COUNTED, "teams")} | {
        "missing": worksite["missing_now"] if worksite["missing_known"] else None,
        "missingAtLeast": worksite["missing_now"],
        "hazards": classification.hazards(worksite) if worksite["hazardous"] else [],
    }


def _detail(state: State, own: str, keys: list[str]) -> Values:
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
