"""What each exported table holds."""

import json
from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from fieldapp.doctrine import geometry, times, work
from fieldapp.exchange import reimport
from fieldapp.exchange.discretion import Discreet, screen
from fieldapp.exchange.meanings import plain
from fieldapp.exchange.tables import Cell, Column, Row, Table
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import N_, _
from fieldapp.operations import layers, log, register, sectors, teams, worksite_list

TITLES = {
    "worksites": N_("Worksites"),
    "sectors": N_("Sectors"),
    "layers": N_("Map layers"),
    "teams": N_("Teams"),
    "victims": N_("Victims"),
    "log": N_("Log"),
}
_Listing = tuple[list[Column], list[Row]]
_PERSONAL = ("names", "sinus", "receiver")
# Where a victim's name may have been typed. A chief, a leader or an author is a rescuer.
_FREE_TEXT = {
    "worksites": ("name", "address", "limits", "hazard_details"),
    "sectors": ("name",),
    "log": ("text",),
}


def table(state: State, what: str, names: bool = False) -> Table:
    discreet = screen(state, names)
    columns, rows = _layers(state, discreet) if what == "layers" else _LISTINGS[what](state)
    if what == "victims" and not names:
        columns = [each for each in columns if each.key not in _PERSONAL]
    marked = {"exercise": True} if state.incident["exercise"] else {}
    if marked:
        columns.append(Column("exercise", _("Exercise")))
    keys, free = {each.key for each in columns}, _FREE_TEXT.get(what, ())
    for number, (cells, shape) in enumerate(rows):
        kept = {key: cell for key, cell in cells.items() if key in keys}
        kept |= {key: discreet(str(cells[key])) for key in free if cells.get(key)}
        rows[number] = Row({**kept, **marked}, shape)
    return Table(_(TITLES[what]), columns, rows)


def layer_features(state: State, discreet: Discreet) -> Iterator[Values]:
    """The features as they were imported, each with the name of its `layer`."""
    for layer in state.find("layer"):
        name = discreet(layer["name"])
        for feature in json.loads(layers.geojson(state, layer))["features"]:
            properties = _screened(feature["properties"], discreet)
            yield feature | {"properties": properties, "layer": name}


def attribution(state: State) -> str | None:
    credits = dict.fromkeys(layer.get("attribution") for layer in state.find("layer"))
    return " · ".join(filter(None, credits)) or None


def _worksites(state: State) -> _Listing:
    incident, labels = state.incident, _sector_labels(state)
    listed = worksite_list.page(state, worksite_list.Filters(by_code=True), size=-1)
    codes = {each["id"]: each["code"] for each in listed}
    columns = [
        *_columns(code=_("Code"), sector=_("Sector"), parent=_("Parent worksite")),
        *_columns(name=_("Name"), address=_("Address")),
        Column("status", _("State"), {key: _(word) for key, word in work.STATES.items()}),
        *_columns(category=_("Category"), edition=_("Triage edition"), level=_("ASR level")),
        *_columns(trapped=_("Trapped alive"), missing=_("Missing")),
        *_columns(rescued=_("Rescued"), dead=_("Dead")),
        Column("hazards", _("Hazards"), _choices("sd-classification", "hazards")),
        *_columns(hazard_details=_("Hazard details"), teams=_("Teams"), limits=_("Limits")),
        Column("identified_at", _("Identified at")),
        *_position_columns(),
        *_columns(outline=_("Outline"), id="id", reimport=_("Details for re-import")),
    ]
    rows, details = [], reimport.cells(state, listed)
    for each in listed:
        cells = each | {
            "sector": labels.get(each.get("sector")),
            "parent": codes.get(each.get("parent")),
            "status": each["state"],
            "category": each["letter"],
            "edition": incident["edition"],
            "missing": each["missing_now"] if each["missing_known"] else None,
            "hazards": each.get("hazards") or [],
            "identified_at": _local(each["since"], incident),
            "reimport": details[each["id"]],
        }
        rows.append(_placed(cells, each.get("position")))
    return columns, rows


def _sectors(state: State) -> _Listing:
    columns = [
        *_columns(sector=_("Sector"), name=_("Name"), chief=_("Sector chief")),
        Column("outline", _("Outline"), spatial=True),
        Column("id", "id"),
    ]
    found = sectors.every(state)
    return columns, [Row(it | {"sector": sectors.label(it)}, it.get("outline")) for it in found]


def _layers(state: State, discreet: Discreet) -> _Listing:
    """A property named like one of our columns gets `layer:` before its name."""
    own: dict[str, Column] = {}
    rows = []
    for feature in layer_features(state, discreet):
        shape = feature["geometry"]
        lat, lon = geometry.position(shape)
        cells = {"layer": feature["layer"], "lat": lat, "lon": lon, "outline": shape}
        for name, value in feature["properties"].items():
            key = f"layer:{name}" if _is_like_ours(name) else name
            own.setdefault(key, Column(key, key))
            cells[key] = _flat(value)
        rows.append(Row(cells, shape))
    spatial = [*_position_columns(), Column("outline", _("Geometry"), spatial=True)]
    return [Column("layer", _("Layer")), *own.values(), *spatial], rows


def _is_like_ours(name: str) -> bool:
    return plain(name) in _LAYER_KEYS or name.startswith("layer:")


def _teams(state: State) -> _Listing:
    labels = _sector_labels(state)
    columns = [
        *_columns(name=_("Team"), leader=_("Team leader")),
        Column("team_class", _("Class"), _choices("app-team", "team_class")),
        Column("strength", _("Strength")),
        Column("state", _("State"), {key: _(word) for key, word in teams.SHOWN_STATES.items()}),
        *_columns(sector=_("Sector"), worksites=_("Worksites"), id="id"),
    ]
    return columns, [
        Row(
            each.team
            | {"state": each.state, "sector": labels.get(each.sector)}
            | {"worksites": [job.code for job in each.jobs]}
        )
        for each in teams.standings(state)
    ]


def _victims(state: State) -> _Listing:
    incident, labels, form = state.incident, _sector_labels(state), definition("app-victim")
    sites = {each["id"]: each for each in state.find("worksite")}
    words = {
        "triage": {each: each.upper() for each in register.TRIAGE},
        "handed_to": _choices("app-victim", "handed_to"),
    }
    columns = [
        *_columns(worksite=_("Worksite"), number=_("Number"), sector=_("Sector")),
        *(Column(each.key, str(each.label), words.get(each.key, {})) for each in form.fields),
        *_columns(extracted=_("Brought out by rescuers"), id="id"),
    ]
    rows = []
    for each in reversed(register.lines(state, sectors.WHOLE_INCIDENT)):
        site = sites.get(each["worksite"], {})
        cells = each | {
            "worksite": each["code"],
            "sector": labels.get(site.get("sector")),
            "extracted": bool(each.get("mark")),
            **{key: _local(each.get(key), incident) for key in ("found_at", "pma_at")},
        }
        rows.append(Row(cells, _point(site.get("position"))))
    return columns, rows


def _log(state: State) -> _Listing:
    incident, codes = state.incident, dict(state.rows("SELECT id, code FROM worksites"))
    columns = [
        *_columns(at=_("Time"), worksite=_("Worksite"), text=_("Event"), author=_("Author")),
        *_columns(written_at=_("Written at"), undone=_("Undone")),
    ]
    return columns, [
        Row(
            each
            | {key: _local(each[key], incident) for key in ("at", "written_at")}
            | {"worksite": codes.get(each.get("worksite")), "undone": bool(each["withdrawn"])}
        )
        for each in reversed(log.lines(state))
    ]


def _columns(**labels: str) -> list[Column]:
    return [Column(key, label) for key, label in labels.items()]


def _position_columns() -> list[Column]:
    return [Column("lat", "Latitude", spatial=True), Column("lon", "Longitude", spatial=True)]


def _choices(form: str, key: str) -> dict[str, str]:
    return {each.value: str(each.label) for each in definition(form).field(key).choices}


def _sector_labels(state: State) -> dict[str | None, str]:
    return {sector["id"]: sectors.label(sector) for sector in state.find("sector")}


def _local(at: int | None, incident: Record) -> datetime | None:
    return None if at is None else times.local(at, incident["timezone"])


def _point(position: list[float] | None) -> Values | None:
    return {"type": "Point", "coordinates": position[::-1]} if position else None


def _placed(cells: Values, position: list[float] | None) -> Row:
    lat, lon = position or (None, None)
    return Row(cells | {"lat": lat, "lon": lon}, _point(position))


def _flat(value: Any) -> Cell:
    cell: Cell = json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value
    return cell


def _screened(value: Any, discreet: Discreet) -> Any:
    if isinstance(value, dict):
        return {key: _screened(each, discreet) for key, each in value.items()}
    if isinstance(value, list):
        return [_screened(each, discreet) for each in value]
    return discreet(value) if isinstance(value, str) else value


_LAYER_KEYS = (
    *("layer", "couche", "exercise", "exercice", "outline", "geometry", "geometrie", "wkt"),
    *("lat", "lon", "latitude", "longitude"),
)
_LISTINGS: dict[str, Callable[[State], _Listing]] = {
    "worksites": _worksites,
    "sectors": _sectors,
    "teams": _teams,
    "victims": _victims,
    "log": _log,
}
