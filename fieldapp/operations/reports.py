"""Drafting, issuing and correcting reports. An issued report is frozen, with its sources."""

import json
from dataclasses import replace
from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.entry import Values, canonical
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import freshness, sectors
from fieldapp.operations.figures import Period, Source
from fieldapp.operations.pages import page_of
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import NotFound, Refusal

Report = SectorReport | WorksiteReport
_LATEST_END = 15 * times.MINUTE  # after now: room to finish typing, not to report the future


class Issued(NamedTuple):
    document: Record
    replaced_by: Record | None
    outdated: bool  # entries made since have changed its period's figures

    @property
    def period(self) -> Period:
        return period_of(self.document["values"])


def report_of(document: Record) -> Report:
    if document.get("worksite"):
        return WorksiteReport(document["worksite"])
    return SectorReport(document.get("sector") or sectors.WHOLE_INCIDENT)


def period_of(values: Values) -> Period:
    if values["end"] <= values["start"]:
        raise Refusal(_("The period must end after it starts."), "end")
    return Period(values["start"], values["end"])


def whole_period(state: State, report: Report, now: int) -> Period:
    first = report.first_instant(state)
    return _until_now(first - first % times.MINUTE, now)


def next_period(state: State, report: Report, now: int) -> Period:
    """From the end of the last report, so that periods neither overlap nor leave gaps."""
    ends = [each["values"]["end"] for each in _standing(state, report)]
    return _until_now(max(ends), now) if ends else whole_period(state, report, now)


def _until_now(start: int, now: int) -> Period:
    return Period(start, times.next_minute(max(start, now)))


def draft(state: State, report: Report, period: Period, corrects: Record | None = None) -> Values:
    typed = corrects["values"] if corrects else report.suggested(state, period)
    return typed | computed(state, report, period, corrects)


def computed(state: State, report: Report, period: Period, corrects: Record | None) -> Values:
    last = max((each["values"]["number"] for each in _documents(state, report)), default=0)
    number = corrects["values"]["number"] if corrects else last + 1
    return report.computed(state, period) | period._asdict() | {"number": number}


def fresh_lines(state: State, report: Report, device: str, now: int) -> Values:
    """How fresh its figures are, under `freshness`; nothing for a lone tablet."""
    if not isinstance(report, SectorReport):
        return {}
    lines = freshness.for_report(state, report.scope, device, now)
    return {"freshness": lines} if lines else {}


def draft_page(
    state: State,
    report: Report,
    period: Period,
    map_png: bytes | None = None,
    fresh: Values | None = None,
) -> Page:
    notice = _("Draft: this report has not been issued.")
    values = draft(state, report, period) | ({"map": {"png": map_png}} if map_png else {})
    return _page(state, report.form_id, values | (fresh or {}), report.title(state), notice)


def issue(
    tx: Transaction,
    report: Report,
    typed: Values,
    corrects_id: str | None = None,
    map_png: bytes | None = None,
) -> str:
    """The figures are worked out here, so a stale page cannot issue stale ones."""
    period = period_of(typed)
    if period.end > tx.now + _LATEST_END:
        raise Refusal(_("A report cannot cover time that is still to come."), "end")
    corrects = correctable(tx, report, corrects_id)
    values = typed | computed(tx, report, period, corrects)
    values |= {"freshness": None} | fresh_lines(tx, report, tx.device, tx.now)
    values["map"] = {"blob": tx.put_blob(map_png)} if map_png else None
    says = report.says(tx) | {"number": values["number"]}
    fields = {
        "form": report.form_id,
        "values": {key: value for key, value in values.items() if value is not None},
        "sources": tx.put_blob(canonical(report.sources(tx, period)).encode()),
        "corrects": corrects_id,
        "version": corrects["version"] + 1 if corrects else 1,
    }
    says = {"action": "report.corrected", "of": says} if corrects else says
    return str(tx.create("document", fields | report.about, says)["id"])


def correctable(state: State, report: Report, document_id: str | None) -> Record | None:
    if not document_id:
        return None
    document = state.get("document", document_id)
    if report_of(document) != report or state.find("document", corrects=document_id):
        raise Refusal(_("Only the latest version of a report can be corrected."))
    return document


def status(state: State, document: Record) -> Issued:
    for newer in state.find("document", corrects=document["id"]):
        return Issued(document, newer, outdated=False)
    report, frozen = report_of(document), document["values"]
    try:
        fresh = report.computed(state, period_of(frozen))
    except NotFound:  # its subject has yet to arrive, or was undone on another tablet
        return Issued(document, None, outdated=True)
    return Issued(document, None, any(fresh[key] != frozen.get(key) for key in report.watched))


def issued(state: State, report: Report) -> list[Issued]:
    """The latest version of each report, newest first."""
    return [status(state, document) for document in reversed(_standing(state, report))]


def frozen_sources(state: State, document: Record) -> dict[str, list[Source]]:
    stored = json.loads(state.blob(document["sources"]) or "{}")
    return {name: [Source(*each) for each in rows] for name, rows in stored.items()}


def heading(state: State, document: Record) -> str:
    frozen = document["values"]
    try:
        subject = frozen.get("code") or report_of(document).title(state)
    except NotFound:
        subject = _("Sector %(name)s", name=frozen["sector_id"])
    title = _("%(subject)s, no. %(number)s", subject=subject, number=frozen["number"])
    if document["version"] == 1:
        return title
    return _("%(title)s, version %(version)s", title=title, version=document["version"])


def page(state: State, issue: Issued) -> Page:
    document = issue.document
    notice = ""
    if issue.replaced_by:
        notice = _("A corrected version replaces this report.")
    elif issue.outdated:
        notice = _("Later entries have changed the figures of this period.")
    issued_at = times.show_time(document["at"], state.incident["timezone"])
    subject = _("%(title)s, issued %(time)s", title=heading(state, document), time=issued_at)
    return _page(state, document["form"], document["values"], subject, notice)


def _page(state: State, form_id: str, values: Values, subject: str, notice: str) -> Page:
    form = definition(form_id)
    if values.get("map"):
        form = replace(form, sections=form.sections + definition("app-report-map").sections)
    if lines := values.get("freshness"):
        form = replace(form, sections=definition("app-report-freshness").sections + form.sections)
        values = values | {"freshness": freshness.report_text(lines, state.incident["timezone"])}
    return page_of(state, form, values, subject, notice)


def _documents(state: State, report: Report) -> list[Record]:
    return state.find("document", form=report.form_id, **report.about)


def _standing(state: State, report: Report) -> list[Record]:
    documents = _documents(state, report)
    replaced = {each.get("corrects") for each in documents}
    return [each for each in documents if each["id"] not in replaced]
