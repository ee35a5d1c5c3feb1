"""Worksite, sector and incident reports: drafts, issued ones, and what lies behind a figure."""

from collections.abc import Callable

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import times
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import figures, reports, sectors
from fieldapp.operations.figures import Period, Source
from fieldapp.operations.reports import Report
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import NotFound, Refusal
from fieldapp.web import current, downloads, saving, visitor

pages = current.incident_pages("reports", "/reports")
_DRAFT = "/<any(sector, worksite):about>/<subject>"


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    scopes = [sectors.WHOLE_INCIDENT, *(sector["id"] for sector in sectors.every(state))]
    shelves = [
        (scope, sectors.scope_title(state, scope), reports.issued(state, SectorReport(scope)))
        for scope in scopes
    ]
    return render_template("reports/index.html", shelves=shelves)


@pages.route(_DRAFT, methods=["GET", "POST"])
def draft(about: str, subject: str) -> ResponseReturnValue:
    state, report = current.state(), _report(about, subject)
    corrects_id = request.args.get("corrects")
    if request.method == "GET":
        reports.correctable(state, report, corrects_id)
    corrects = state.get("document", corrects_id) if corrects_id else None
    opening = (
        reports.period_of(corrects["values"])
        if corrects
        else reports.next_period(state, report, current.moment().now)
    )

    def computed(sheet: Sheet) -> tuple[Values, Callable[[str], str | None]]:
        """The figures for the period as typed, and where each leads."""
        period = _typed_period(sheet)
        if period is None:
            return {}, lambda name: None
        place = {"about": about, "subject": subject, **period._asdict()}
        links = _links(lambda name: url_for(".draft_sources", figure=name, **place))
        return reports.computed(state, report, period, corrects), links

    def save(tx: Transaction, sheet: Sheet, map_png: bytes | None) -> str:
        if not corrects:
            _refuse_unseen_overlap(tx, report, sheet.values["start"])
        issued = reports.issue(tx, report, sheet.values, corrects_id, map_png)
        return url_for(".show", document_id=issued)

    def accept(sheet: Sheet) -> ResponseReturnValue:
        map_png = _map_of(report)  # drawn first, so that nobody waits for it to save
        return saving.done(saving.submit(lambda tx: save(tx, sheet, map_png)))

    form = definition(report.form_id)
    start = reports.draft(state, report, opening, corrects) | visitor.signature()
    context = {"subject": report.title(state), "computed": computed, **_way_back(report)}
    context["reported_until"] = opening.start
    sheet = saving.sheet_of(form, start)
    if request.form.get("_preview"):
        return render_template("reports/draft.html", sheet=sheet, title=form.title, **context)
    return saving.ask(sheet, accept, "reports/draft.html", **context)


@pages.get(f"{_DRAFT}/figures/<figure>")
def draft_sources(about: str, subject: str, figure: str) -> ResponseReturnValue:
    state, report = current.state(), _report(about, subject)
    period = Period(current.number("start"), current.number("end", current.moment().now + 1))
    return _sources(report, report.sources(state, period), figure, period)


@pages.get("/<document_id>")
def show(document_id: str) -> ResponseReturnValue:
    state = current.state()
    issue = reports.status(state, state.get("document", document_id))
    report = reports.report_of(issue.document)
    about, subject = (
        ("sector", report.scope)
        if isinstance(report, SectorReport)
        else ("worksite", report.worksite_id)
    )
    return render_template(
        "reports/show.html",
        issue=issue,
        page=reports.page(state, issue),
        link=_links(lambda name: url_for(".sources", document_id=document_id, figure=name)),
        correction=url_for(".draft", about=about, subject=subject, corrects=document_id),
        **_way_back(report),
    )


@pages.get("/<document_id>.pdf")
def pdf(document_id: str) -> ResponseReturnValue:
    state = current.state()
    document = state.get("document", document_id)
    page = reports.page(state, reports.status(state, document))
    return downloads.pdf(page, name=f"{page.form.title} {reports.heading(state, document)}")


@pages.get("/<document_id>/figures/<figure>")
def sources(document_id: str, figure: str) -> ResponseReturnValue:
    document = current.state().get("document", document_id)
    frozen = reports.frozen_sources(current.state(), document)
    return _sources(
        reports.report_of(document), frozen, figure, reports.period_of(document["values"])
    )


def _report(about: str, subject: str) -> Report:
    if about == "worksite":
        return WorksiteReport(subject)
    if subject != sectors.WHOLE_INCIDENT:
        current.state().get("sector", subject)
    return SectorReport(subject)


def _map_of(report: Report) -> bytes | None:
    if not isinstance(report, SectorReport):
        return None
    from fieldapp.maps import basemaps, paper

    basemap = basemaps.active(current.folder())
    return paper.report_png(current.state(), report.scope, basemap, current.moment().now)


def _refuse_unseen_overlap(tx: Transaction, report: Report, start: int) -> None:
    """Two reports of one period would have its victims added up twice. Say so, once."""
    seen = request.form.get("_reported_until", start, type=int)
    until = reports.next_period(tx, report, tx.now).start
    if until > max(seen, start):
        raise Refusal(
            _(
                "Meanwhile a report was issued up to %(time)s. Change the period, or issue again.",
                time=times.show_time(until, current.moment().zone),
            )
        )


def _typed_period(sheet: Sheet) -> Period | None:
    if not (sheet.values["start"] and sheet.values["end"]):
        return None
    try:
        return reports.period_of(sheet.values)
    except Refusal as refusal:
        sheet.refuse(refusal)
        return None


def _links(address: Callable[[str], str]) -> Callable[[str], str | None]:
    return lambda name: address(name) if name in (*figures.NAMES, "rescued", "dead") else None


def _way_back(report: Report) -> dict[str, str]:
    if isinstance(report, SectorReport):
        return {"back": url_for(".index"), "tab": "command"}
    return {"back": url_for("worksites.show", worksite_id=report.worksite_id), "tab": "worksites"}


def _sources(report: Report, found: dict[str, list[Source]], figure: str, period: Period) -> str:
    if figure not in found:
        raise NotFound(_("There is no page at this address."))
    key, *cell = figure.split(".")
    field = definition(report.form_id).field(key)
    labels = [
        *(row.label for row in field.rows if row.value in cell[:1]),
        *(column.label for column in field.columns if column.key in cell[1:]),
    ]
    return render_template(
        "reports/sources.html",
        title=" · ".join(map(str, labels)) or field.title,
        subject=report.title(current.state()),
        sources=found[figure],
        period=period,
        **_way_back(report),
    )
