"""An EMSI message (Emergency Management Shared Information). What has no field is free text."""

import json

from fieldapp.doctrine import times
from fieldapp.exchange.whole import nameless, wording
from fieldapp.exchange.writers import Request
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import figures, register, sectors, teams, worksite_list
from fieldapp.operations.overview import SO_FAR

FORMAT = "emsi"
EXTENSION = "emsi.json"
MIMETYPE = "application/json"
WHATS = ("all", "worksites")

_MISSION = {"waiting": "NST", "active": "IPR", "finished": "COM"}
_RESOURCE = {"engaged": "IN_USE/ON_SCENE", "expected": "IN_USE/MOBILE", "available": "AVAILB"}


def write(state: State, what: str, request: Request) -> bytes:
    state = nameless.as_asked(state, request.names)
    incident = state.incident
    now = times.iso_time(request.now, incident["timezone"])
    units = [each for each in teams.standings(state) if not each.is_vehicle]
    message = {
        "CONTEXT": {
            "ID": f"{incident['id']}-{state.version}-{request.now}",
            "MODE": "EXERCS" if incident["exercise"] else "ACTUAL",
            "MSGTYPE": "UPDATE",
            "CREATION": now,
            "SECLASS": "RESTRC",
        },
        "EVENT": _event(state, now),
        "MISSION": _missions(state, units),
        "RESOURCE": list(map(_resource, units)),
    }
    return json.dumps(message, ensure_ascii=False, indent=1).encode("utf-8", "replace")


def _event(state: State, now: str) -> Values:
    incident = state.incident
    began = incident.get("event_at")
    kind = {"CATEGORY": ["ASR/TRP"], "ACTOR": ["PPL"], "LOCTYPE": ["OTH"], "ENV": "DIS/STCLPS"}
    return _given(
        ID=incident["id"],
        NAME=incident["name"],
        ETYPE=kind,
        OCC_DATIME=began and times.iso_time(began, incident["timezone"]),
        OBS_DATIME=now,
        STATUS="COM" if incident.get("closed") else "IPR",
        CASUALTIES=[_casualties(state, now)],
        FREETEXT="\n".join(wording.totals(state)),
    )


def _casualties(state: State, now: str) -> Values:
    whole = sectors.WHOLE_INCIDENT
    triaged = register.totals(state, whole)
    missing = worksite_list.outstanding(state, whole).missing
    return _given(
        CONTEXT="PRELIM_STAT",
        DATIME=now,
        TRIAGERED=triaged.ua,
        TRIAGEYELLOW=triaged.ur,
        TRIAGEGREEN=triaged.imp,
        TRIAGEBLACK=figures.figures(state, whole, SO_FAR)["victims.dead.overall"],
        # A program would take a floor for the whole count. The free text gives it.
        MISSING=None if missing.unknown_worksites else missing.known,
    )


def _missions(state: State, units: list[teams.Standing]) -> list[Values]:
    working: dict[str, list[str]] = {}
    for unit in units:
        for job in unit.jobs:
            working.setdefault(job.worksite, []).append(unit.team["id"])
    edition = state.incident["edition"]
    listed = worksite_list.page(state, worksite_list.Filters(by_code=True), size=-1)
    return [_mission(each, working.get(each["id"]), edition) for each in listed]


def _mission(site: Record, units: list[str] | None, edition: str) -> Values:
    at = site.get("position")
    point = {"TYPE": "POINT", "COORD": [{"LAT": at[0], "LONG": at[1]}]} if at else {}
    place = _given(NAME=site.get("name"), ADDRESS=site.get("address") and [site["address"]])
    return _given(
        TYPE="SAV/SARCSL",
        ID=site["id"],
        NAME=site["code"],
        STATUS=_MISSION[site["state"]],
        FREETEXT="\n".join(wording.worksite(site, edition)),
        RESOURCE_ID=units,
        PARENT_MISSION_ID=site.get("parent") and [site["parent"]],
        POSITION=(point | place) or None,
    )


def _resource(unit: teams.Standing) -> Values:
    return _given(
        RTYPE={"RCLASS": ["HUM/UNIT/SAR/USAR"]},
        ID=unit.team["id"],
        NAME=unit.team["name"],
        STATUS=_RESOURCE.get(unit.state or "", "UNAV"),
        FREETEXT=unit.state and _(teams.SHOWN_STATES[unit.state]),
    )


def _given(**fields: object) -> Values:
    return {key: value for key, value in fields.items() if value not in (None, "")}
