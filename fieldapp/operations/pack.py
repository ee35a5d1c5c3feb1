"""What a browser takes out of range: every worksite in brief, and the nearest ones in detail."""

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from fieldapp.doctrine import triage
from fieldapp.doctrine.codes import team_prefix
from fieldapp.doctrine.text import fold
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Condition, Record, State, all_of, among
from fieldapp.journal.summary import FOREVER
from fieldapp.operations import (
    classification,
    pack_bookmark,
    pack_detail,
    pack_rules,
    sectors,
    teams,
)
from fieldapp.operations.pack_bookmark import Bookmark

DETAIL_LIMIT = 200
OPENED_LIMIT = 60
_COPIED = ("id", "code", "name", "address", "sector", "parent", "position", "letter", "state")
_COUNTED = ("trapped", "rescued", "dead")
_READ = (
    *(*_COPIED, *_COUNTED, *pack_rules.FACTS),
    *("missing_now", "missing_known", "hazardous", "hazards", "hazard_details"),
)


class Taker(NamedTuple):
    sector: str  # the one last worked in
    unit: str
    opened: Sequence[str]  # worksites, the latest first


def build(state: State, taker: Taker, opening: str, since: Bookmark | None = None) -> Values:
    """A whole pack, or with `since` one whose `changes` say how to mend the one that is held."""
    incident, known_teams = state.incident, state.find("team")
    team = next((each for each in known_teams if fold(each["name"]) == fold(taker.unit)), None)
    mine = _my_sector(state, taker, team)
    stamps = pack_detail.stamps(state, _to_detail(state, mine, taker.opened))
    built = {
        "version": state.version,
        "bookmark": str(pack_bookmark.place(state, opening, stamps.values())),
        "incident": {key: incident.get(key) for key in ("name", "edition", "timezone", "exercise")},
        "mySector": mine,
        "teams": [_team(each) for each in known_teams if incident.get("team_codes")],
        "myTeam": team["id"] if team and incident.get("team_codes") else None,
    }
    if not since or since.sectors != state.last_row("sectors"):
        built["sectors"] = [_sector(each) for each in sectors.every(state)]
    if since:
        return built | {"changes": _changes(state, since, stamps)}
    listed = list(_worksites(state, ("withdrawn = 0", []), stamps))
    return built | {"rules": pack_rules.tables(state), "worksites": listed}


def _changes(state: State, since: Bookmark, stamps: dict[str, str]) -> Values:
    """Take out `dropped`, put each of `placed` at its index, and keep only `detailed` in detail."""
    rows = state.rows(
        f"""SELECT id, rowid FROM worksites WHERE rowid > ? OR id IN (
            SELECT worksite FROM teams t CROSS JOIN engagements e ON e.team = t.id
            WHERE t.rowid > ? AND e.until = {FOREVER}
            UNION ALL SELECT value FROM json_each(?))""",
        [since.worksites, since.teams, json.dumps(_not_held(since, stamps))],
    )
    changed = dict(rows)
    order = state.rows("SELECT rowid FROM worksites WHERE withdrawn = 0 ORDER BY priority, rowid")
    index = {row: number for number, (row,) in enumerate(order)}
    standing = all_of([("+withdrawn = 0", []), among("id", changed)])
    detailed, ids = among("id", stamps)
    kept = state.rows(f"SELECT rowid FROM worksites WHERE {detailed}", ids)
    return {
        "dropped": list(changed),
        "placed": [(index[changed[w["id"]]], w) for w in _worksites(state, standing, stamps)],
        "detailed": sorted(index[row] for (row,) in kept),
        "total": len(order),
    }


def _not_held(since: Bookmark, stamps: dict[str, str]) -> list[str]:
    return [worksite for worksite, stamp in stamps.items() if stamp not in since.stamps]


def _worksites(state: State, condition: Condition, stamps: dict[str, str]) -> Iterator[Values]:
    edition = state.incident["edition"]
    keys = [each.key for each in classification.form(state).fields if not each.computed]
    reason = cache(partial(triage.reason, edition=edition))
    for each in _listed(state, condition):
        packed = _brief(each) | {"reason": reason(classification.category_of(each, edition))}
        if stamp := stamps.get(each["id"]):
            packed["detail"] = pack_detail.detail(state, each["id"], keys) | {"stamp": stamp}
        yield packed


def _listed(state: State, condition: Condition) -> Iterable[Record]:
    """By priority, with only the fields needed: thousands of whole records are slow and large."""
    where, parameters = condition
    paths = ", ".join(f"'$.{key}'" for key in _READ)
    rows = state.rows(
        f"""SELECT json_extract(w.data, {paths}), (
            SELECT json_group_array(json_extract(t.data, '$.name')) FROM engagements e
            CROSS JOIN teams t ON t.id = e.team WHERE e.worksite = w.id AND +e.until = {FOREVER})
        FROM worksites w WHERE {where} ORDER BY priority, rowid""",
        parameters,
    )
    return (
        dict(zip(_READ, json.loads(values), strict=True), teams=json.loads(names))
        for values, names in rows
    )


def _my_sector(state: State, taker: Taker, team: Record | None) -> str | None:
    known = [each for (each,) in state.rows("SELECT id FROM sectors WHERE NOT withdrawn")]
    seen = state.peek("worksite", taker.opened[0]) if taker.opened else None
    guesses = (
        taker.sector,
        teams.standing_of(state, team).sector if team else None,
        seen.get("sector") if seen else None,
        *(known if len(known) == 1 else ()),
    )
    return next((guess for guess in guesses if guess in known), None)


def _to_detail(state: State, mine: str | None, opened: Sequence[str]) -> list[str]:
    """Those opened, then my sector's, then the others, each by priority, up to the limit."""
    near = [sectors.within(state, mine)] if mine else []
    found: dict[str, str] = {}
    for where, parameters in (among("id", opened[:OPENED_LIMIT]), *near, ("withdrawn = 0", [])):
        if len(found) < DETAIL_LIMIT:
            found |= state.rows(
                f"""SELECT id, id FROM worksites WHERE {where} AND NOT withdrawn
                ORDER BY priority, rowid LIMIT ?""",
                [*parameters, DETAIL_LIMIT],
            )
    return list(found)[:DETAIL_LIMIT]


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
