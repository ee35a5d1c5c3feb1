"""What a map shows of an incident, as plain data."""

from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.maps.symbols import tone
from fieldapp.operations import sectors, worksite_list
from fieldapp.operations.worksite_list import Filters

_FIELDS = ("id", "code", "lat", "lon", "letter", "state", "trapped", "outline")


def worksites(state: State, filters: Filters) -> list[Values]:
    """Most urgent first. Those with no position are included, so that a map can say so."""
    edition = state.incident["edition"]
    return [
        {key: each[key] for key in _FIELDS if each.get(key) is not None}
        | {"tone": tone(each["letter"], edition)}
        for each in worksite_list.page(state, filters, size=-1)
    ]


def sector_outlines(state: State) -> list[Values]:
    return [
        {"id": each["id"], "title": sectors.title(each), "outline": each["outline"]}
        | {"label": sectors.label(each), "part": bool(each.get("parent"))}
        for each in sectors.every(state)
        if each.get("outline")
    ]
