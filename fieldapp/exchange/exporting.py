"""Exporting what an incident holds. Property names and values are the same in every language."""

import json
from collections.abc import Iterator

from fieldapp.doctrine import times
from fieldapp.exchange import geojson
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import layers, reports, sectors, worksite_list
from fieldapp.operations.figures import Period
from fieldapp.refusal import Refusal

FORMATS = ("geojson",)


def export(state: State, what: str, format: str = "geojson") -> bytes:
    for choice, known in ((what, SUBJECTS), (format, FORMATS)):
        if choice not in known:
            raise Refusal(_("“%(text)s” is not one of the choices.", text=choice))
    about = {"incident": state.incident["name"], "exercise": state.incident["exercise"]}
    if what == "layers":
        credits = dict.fromkeys(layer.get("attribution") for layer in state.find("layer"))
        about["attribution"] = " · ".join(filter(None, credits)) or None
    return geojson.write(_FEATURES[what](state), **about)


def report_values(
    state: State, report: reports.Report, period: Period, fresh: Values | None = None
) -> Values:
    """A draft report for other programs: keyed by meaning, with what lies behind each figure."""
    incident = state.incident
    values = reports.draft(state, report, period)
    for field in definition(report.form_id).fields:
        if field.type == "time" and values.get(field.key) is not None:
            values[field.key] = times.iso_time(values[field.key], incident["timezone"])
    for line in (fresh or {}).get("freshness", ()):
        as_of = line["as_of"] and times.iso_time(line["as_of"], incident["timezone"])
        values.setdefault("freshness", []).append(line | {"as_of": as_of})
    sources = {
        figure: [{"name": each.name, "amount": each.amount} for each in behind]
        for figure, behind in report.sources(state, period).items()
    }
    about = {"form": report.form_id, "incident": incident["name"], "exercise": incident["exercise"]}
    return about | values | {"sources": sources}


def _worksites(state: State) -> Iterator[Values]:
    incident = state.incident
    labels = {sector["id"]: sectors.label(sector) for sector in state.find("sector")}
    listed = worksite_list.page(state, worksite_list.Filters(by_code=True), size=-1)
    codes = {each["id"]: each["code"] for each in listed}
    for each in listed:
        properties = {
            "code": each["code"],
            "sector": labels.get(each.get("sector")),
            "parent": codes.get(each.get("parent")),
            "status": each["state"],
            "category": each["letter"],
            "edition": incident["edition"],
            **{key: each.get(key) for key in ("name", "address", "limits", "level")},
            **{key: each[key] for key in ("trapped", "rescued", "dead")},
            "missing": each["missing_now"] if each["missing_known"] else None,
            "hazards": each.get("hazards") or [],
            "hazard_details": each.get("hazard_details"),
            "teams": each["teams"],
            "identified_at": times.iso_time(each["since"], incident["timezone"]),
        }
        position = each.get("position")
        point = {"type": "Point", "coordinates": position[::-1]} if position else None
        yield _feature(each, properties, point)


def _sectors(state: State) -> Iterator[Values]:
    for each in sectors.every(state):
        words = {key: each.get(key) for key in ("name", "chief")}
        yield _feature(each, {"sector": sectors.label(each), **words}, each.get("outline"))


def _layers(state: State) -> Iterator[Values]:
    for layer in state.find("layer"):
        for feature in json.loads(layers.geojson(state, layer))["features"]:
            yield feature | {"layer": layer["name"]}


def _feature(record: Record, properties: Values, geometry: Values | None) -> Values:
    # The id is a property too, since some GIS programs drop a feature's own when they save.
    own = {"id": record["id"]}
    return {"type": "Feature", **own, "properties": properties | own, "geometry": geometry}


_FEATURES = {"worksites": _worksites, "sectors": _sectors, "layers": _layers}
SUBJECTS = tuple(_FEATURES)
