"""A year's Belgian reports as one table, in French, for the statistics."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.exchange.tables import Cell, as_csv
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Field
from fieldapp.forms.types import show
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import Record, State
from fieldapp.language import _, speaking
from fieldapp.operations.behaviours.belgian import FORM, is_fatal_fire
from fieldapp.refusal import NotFound, StorageFailure

_LEFT_OUT = ("witness", "witness_phone", "prepared_signature")


class Filed(NamedTuple):
    incident: Record
    issue: Record

    @property
    def alert_at(self) -> int:
        return int(self.issue["values"].get("alert_at") or self.issue["at"])

    @property
    def year(self) -> int:
        return times.local(self.alert_at, self.incident["timezone"]).year


class Gathered(NamedTuple):
    reports: list[Filed]
    unreadable: list[str]


def gather(folder: DataFolder, incident_ids: Iterable[str]) -> Gathered:
    found = Gathered([], [])
    for incident_id in incident_ids:
        try:
            with folder.open(incident_id).reading() as state:
                found.reports.extend(Filed(state.incident, each) for each in _latest(state))
        except (NotFound, StorageFailure) as failure:
            found.unreadable.append(failure.message)
    found.reports.sort(key=lambda each: (each.alert_at, each.issue["at"]))
    return found


def _latest(state: State) -> list[Record]:
    """One for each report, even if two tablets both issued or both corrected it."""
    first_draft: dict[str, str] = {}
    latest = {}
    for issue in sorted(state.find("issue", form=FORM), key=lambda each: each["version"]):
        origin: str = first_draft.get(issue.get("corrects") or "") or issue["draft"]
        first_draft[issue["id"]] = origin
        latest[origin] = issue
    return list(latest.values())


def table(reports: Iterable[Filed]) -> bytes:
    with speaking("fr"):
        blank = Filed({"timezone": "UTC"}, {"values": {}})
        heading = [title for title, _cell in _cells(blank)]
        return as_csv(heading, ([cell for _title, cell in _cells(each)] for each in reports))


def _cells(report: Filed) -> Iterator[tuple[str, Cell]]:
    incident, issue = report
    yield _("Incident"), incident.get("name")
    yield _("Exercise"), _("Yes") if incident.get("exercise") else _("No")
    yield _("Report no."), issue.get("number")
    yield _("Version"), issue.get("version")
    for section in definition(FORM).sections:
        box = str(section.title)[0]
        for field in section.fields:
            if field.key not in _LEFT_OUT:
                value = issue["values"].get(field.key)
                for title, cell in _field_cells(field, value, incident["timezone"]):
                    yield f"{box} {title}", cell
    yield _("Fatal fire"), _("Yes") if is_fatal_fire(issue["values"]) else _("No")


def _field_cells(field: Field, value: object, zone: str) -> Iterator[tuple[str, Cell]]:
    """A grid takes a column for each figure, so that they can be summed."""
    if field.type == "grid":
        held = value if isinstance(value, dict) else {}
        for row in field.rows:
            for column in field.columns:
                title = f"{field.label}, {row.label}, {column.label}"
                yield title, held.get(row.value, {}).get(column.key)
    elif field.type == "time" and isinstance(value, int):
        yield field.title, f"{times.local(value, zone):%Y-%m-%d %H:%M}"
    elif isinstance(value, list):
        yield field.title, " | ".join(show(field, [each], zone) for each in value)
    else:
        yield field.title, show(field, value, zone)
