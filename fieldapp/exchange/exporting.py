"""Exporting what an incident holds."""

from pathlib import PurePath

from fieldapp.doctrine import times
from fieldapp.doctrine.text import shortened
from fieldapp.exchange import writers
from fieldapp.exchange.listings import TITLES, table
from fieldapp.exchange.tables import Column, Row, Table
from fieldapp.exchange.whole.binder import Progress
from fieldapp.exchange.whole.parcel import Parcel
from fieldapp.exchange.writers import Request, Writer
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, is_closed
from fieldapp.language import _
from fieldapp.operations import reports
from fieldapp.operations.figures import Period
from fieldapp.refusal import Closed, Refusal

__all__ = ["TITLES", "Column", "Request", "Row", "Table", "table"]

SUBJECTS = (*TITLES, "all")
_USUAL = ("geojson", "csv", "xlsx", "kml", "gpx", "html", "emsi", "zip")


def formats(what: str | None = None) -> list[str]:
    """Those that can hold `what`, the usual ones first."""
    every = writers.every()
    ordered = dict.fromkeys([*(each for each in _USUAL if each in every), *every])
    return [each for each in ordered if what is None or what in every[each].WHATS]


def format_for(what: str, filename: str | None) -> str:
    """The format that a file's extension names. With no extension, the usual one."""
    extension = PurePath(filename or "").suffix.lower().removeprefix(".")
    if not extension:
        return "zip" if what == "all" else formats(what)[0]
    for format, each in writers.every().items():
        if str(filename).lower().endswith((f".{format}", f".{each.EXTENSION}")):
            return format
    if extension == "json":
        return "emsi" if what == "all" else "geojson"
    raise Refusal(
        _(
            "“.%(extension)s” names no format. Give --format, one of: %(formats)s.",
            extension=shortened(extension),
            formats=", ".join(formats(what)),
        )
    )


def writer(what: str, format: str) -> Writer:
    if what not in SUBJECTS:
        raise Refusal(_("“%(text)s” is not one of the choices.", text=shortened(what)))
    if format not in formats(what):
        raise Refusal(
            _(
                "“%(what)s” cannot be exported as %(format)s. Choose from: %(formats)s.",
                what=what,
                format=shortened(format),
                formats=", ".join(formats(what)),
            )
        )
    return writers.every()[format]


def write(
    state: State, what: str, format: str = "geojson", request: Request | None = None
) -> bytes:
    return writer(what, format).write(state, what, request or Request())


def hand_out(
    store: Store, folder: DataFolder, what: str, format: str, names: bool = False, author: str = ""
) -> bytes:
    """A file for a user. One with names is returned only once the log says so."""
    with store.reading() as state:
        if names:
            check_names(state)
        content = write(state, what, format, Request(names, store.now(), folder))
    if names:
        log_names(store, what, format, author)
    return content


def pack(
    store: Store, folder: DataFolder, names: bool = False, progress: Progress | None = None
) -> Parcel:
    """The ZIP, on disk. With names, call `log_names` each time before handing it over."""
    from fieldapp.exchange.writers.zip import write_to

    request, told = Request(names, store.now(), folder), progress or (lambda _done, _total: None)
    with store.reading() as state:
        if names:
            check_names(state)
        return Parcel(folder, lambda file: write_to(file, state, request, told))


def check_names(state: State) -> None:
    if is_closed(state):
        raise Closed(
            _("An export with names is logged, and this incident is closed. Reopen it first.")
        )


def log_names(store: Store, what: str, format: str, author: str = "") -> None:
    says = {"action": "export.names", "file": f"{what}.{writer(what, format).EXTENSION}"}
    store.submit(Submission(author), lambda tx: tx.create("note", {}, says)["id"])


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
