"""What the API answers. No victim's name is in any of it."""

import json

from fieldapp.exchange import exporting, listings
from fieldapp.exchange.discretion import screen
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.operations import overview, sectors


def geojson(state: State, what: str) -> bytes:
    return exporting.write(state, what, "geojson")


def rows(state: State, what: str) -> bytes:
    table = listings.table(state, what, False)
    return _as_json([table.properties(row) for row in table.rows])


def situation(state: State) -> bytes:
    *parts, whole = overview.columns(state)
    incident = state.incident
    return _as_json(
        {
            "incident": screen(state, False)(incident["name"]),
            "exercise": incident["exercise"],
            "sectors": [
                {"sector": each.sector and sectors.label(each.sector), **_figures(each)}
                for each in parts
            ],
            "total": _figures(whole),
        }
    )


def _figures(column: overview.Column) -> Values:
    return {
        "trapped": column.outstanding.trapped,
        "missing_at_least": column.outstanding.missing.known,
        "worksites_with_unknown_missing": column.outstanding.missing.unknown_worksites,
        "rescued": column.figures["victims.rescued.overall"],
        "dead": column.figures["victims.dead.overall"],
    }


def _as_json(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False).encode()
