"""What a map shows of an incident, as plain data."""

import json

from fieldapp.doctrine import geometry
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.journal.summary import FOREVER
from fieldapp.maps.symbols import tone
from fieldapp.operations import places, sectors, worksite_list
from fieldapp.operations.worksite_list import Filters

_FIELDS = ("id", "code", "lat", "lon", "letter", "state", "trapped")
_OUTLINE_LIMIT = 1500


def worksites(state: State, filters: Filters) -> list[Values]:
    """Most urgent first. Those with no position are included, so that a map can say so."""
    edition = state.incident["edition"]
    where, parameters = worksite_list.condition(state, filters)
    found = {
        row[0]: {key: value for key, value in zip(_FIELDS, row, strict=True) if value is not None}
        for row in state.rows(
            f"SELECT {', '.join(_FIELDS)} FROM worksites WHERE {where} ORDER BY priority",
            parameters,
        )
    }
    for each in found.values():
        each["tone"] = tone(each.get("letter"), edition)
    for worksite, team in state.rows(
        f"""SELECT worksite, json_extract(t.data, '$.name') FROM teams t
        CROSS JOIN engagements ON team = t.id AND until = {FOREVER} ORDER BY since"""
    ):
        found.get(worksite, {}).setdefault("teams", []).append(team)
    return list(found.values())


def worksite_outlines(state: State, box: tuple[float, ...]) -> dict[str, Values]:
    """By id, for the worksites within west, south, east, north."""
    west, south, east, north = box
    rows = state.rows(
        """SELECT id, json_extract(data, '$.outline') AS outline FROM worksites
        WHERE lat BETWEEN ? AND ? AND lon BETWEEN ? AND ? AND withdrawn = 0
        AND outline IS NOT NULL LIMIT ?""",
        [south, north, west, east, _OUTLINE_LIMIT],
    )
    return {worksite: json.loads(outline) for worksite, outline in rows}


def sector_outlines(state: State) -> list[Values]:
    return [
        {"id": each["id"], "title": sectors.title(each), "outline": each["outline"]}
        | {"label": sectors.label(each), "part": bool(each.get("parent"))}
        | {"at": geometry.position(each["outline"])}
        for each in sectors.every(state)
        if each.get("outline")
    ]


def placed(state: State) -> list[Values]:
    return [
        {key: place.get(key) for key in ("id", "type", "name", "geometry")}
        | {"sign": kind.sign, "colour": kind.colour, "at": geometry.position(place["geometry"])}
        for place in places.every(state)
        for kind in [places.TYPES[place["type"]]]
    ]
