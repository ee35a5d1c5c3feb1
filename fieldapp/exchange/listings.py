"""What each exported table holds."""

from collections.abc import Callable
from datetime import datetime

from fieldapp.doctrine import times, work
from fieldapp.exchange import layer_listing, reimport
from fieldapp.exchange.discretion import screen
from fieldapp.exchange.tables import POSITION_COLUMNS, Column, Listing, Row, Table
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import N_, _
from fieldapp.operations import log, register, sectors, teams, worksite_list

TITLES = {
    "worksites": N_("Worksites"),
    "sectors": N_("Sectors"),
    "layers": N_("Map layers"),
    "teams": N_("Teams"),
    "victims": N_("Victims"),
    "log": N_("Log"),
}
_PERSONAL = ("names", "sinus", "receiver")
# Where a victim's name may have been typed. A chief, a leader or an author is a rescuer.
_FREE_TEXT = {
    "worksites": ("name", "address", "limits", "hazard_details"),
    "sectors": ("name",),
    "log": ("text",),
}


def table(state: State, what: str, names: bool = False) -> Table:
    discreet = screen(state, names)
    columns, rows = (
        layer_listing.listing(state, discreet) if what == "layers" else _LISTINGS[what](state)
    )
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


def _worksites(state: State) -> Listing:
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
        *POSITION_COLUMNS,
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


def _sectors(state: State) -> Listing:
    columns = [
        *_columns(sector=_("Sector"), name=_("Name"), chief=_("Sector chief")),
        Column("outline", _("Outline"), spatial=True),
        Column("id", "id"),
    ]
    found = sectors.every(state)
    return columns, [Row(it | {"sector": sectors.label(it)}, it.get("outline")) for it in found]


def _teams(state: State) -> Listing:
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


def _victims(state: State) -> Listing:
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


def _log(state: State) -> Listing:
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


_LISTINGS: dict[str, Callable[[State], Listing]] = {
    "worksites": _worksites,
    "sectors": _sectors,
    "teams": _teams,
    "victims": _victims,
    "log": _log,
}
