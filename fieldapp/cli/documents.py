"""fieldapp report and forms."""

import re

import click

from fieldapp.cli.output import as_json, deliver, deliver_pdf, output_option
from fieldapp.cli.program import data_path, open_folder, open_incident, setting
from fieldapp.doctrine import times
from fieldapp.doctrine.text import fold
from fieldapp.exchange.exporting import report_values
from fieldapp.forms.definition import Definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import adapted, incidents, reports, sectors
from fieldapp.operations.figures import Period
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import NotFound, Refusal


@click.command()
@click.argument("sector", metavar="SECTOR|all")
@click.option("--from", "start", metavar="TIME", help="Default: the incident's start.")
@click.option("--to", "end", metavar="TIME", help="Such as '2026-12-21 14:05'. Default: now.")
@click.option(
    "--format",
    type=click.Choice(("json", "pdf")),
    help="Default: json, or pdf if the output's name ends in .pdf.",
)
@output_option
def report(
    sector: str, start: str | None, end: str | None, format: str | None, output: str | None
) -> None:
    """Draft a sector's report, or the whole incident's."""
    format = format or ("pdf" if (output or "").lower().endswith(".pdf") else "json")
    store = open_incident()
    with store.reading() as state:
        whole = fold(sector) == sectors.WHOLE_INCIDENT
        subject = SectorReport(fold(sector) if whole else sectors.named(state, sector)["id"])
        period = _period(state, reports.whole_period(state, subject, store.now()), start, end)
        fresh = reports.fresh_lines(state, subject, store.device, store.now())
        if format == "json":
            deliver(as_json(report_values(state, subject, period, fresh)), output)
            return
        page = reports.draft_page(state, subject, period, _map(state, subject, store.now()), fresh)
    name = f"{page.incident[:40]} {sector} {times.local(period.end, page.zone):%Y-%m-%d %H%M}"
    deliver_pdf(_render(page), output, re.sub(r"\W+", "-", fold(name)).strip("-"))


@click.command()
@click.option("--json", "in_json", is_flag=True, help="List them as JSON.")
@click.option("--blank", metavar="ID", help="Print this form, blank, as a PDF.")
@output_option
def forms(in_json: bool, blank: str | None, output: str | None) -> None:
    """List the official forms, or print a blank one."""
    if blank is not None:
        if in_json:
            raise Refusal(_("Give either --json or --blank."))
        deliver_pdf(_render(_blank_page(blank)), output, blank)
        return
    listed = [{"id": each.id, "title": str(each.title), "set": each.set} for each in _every_form()]
    width = max(len(each["id"]) for each in listed)
    lines = "".join(f"{each['id']:{width}}  {each['title']}\n" for each in listed)
    deliver(as_json(listed) if in_json else lines.encode(), output)


def _period(state: State, whole: Period, start: str | None, end: str | None) -> Period:
    zone = state.incident["timezone"]
    last = whole.end if end is None else times.read_time(end, zone)
    # A report up to a time before anything happened is empty, not wrong.
    first = min(whole.start, last - times.MINUTE) if start is None else times.read_time(start, zone)
    return reports.period_of({"start": first, "end": last})


def _map(state: State, subject: SectorReport, now: int) -> bytes | None:
    from fieldapp.maps import basemaps, paper

    return paper.report_png(state, subject.scope, basemaps.active(open_folder()), now)


def _blank_page(form_id: str) -> Page:
    known = {each.id: each for each in _every_form()}
    if form_id not in known:
        raise NotFound(
            _("There is no form “%(id)s”. Known: %(known)s", id=form_id, known=", ".join(known))
        )
    return Page(known[form_id].fitted(_edition()), {}, "UTC")


def _every_form() -> list[Definition]:
    for fault in adapted.in_folder(data_path()).faults:
        click.echo(_("A form in the data folder is left aside. %(fault)s", fault=fault), err=True)
    return adapted.every(data_path())


def _edition() -> str:
    """The incident's, if there is one: blank forms are also printed before any."""
    if setting("incident") is None and open_folder().current is None:
        return str(incidents.DEFAULTS["edition"])
    with open_incident().reading() as state:
        return str(state.incident["edition"])


def _render(page: Page) -> bytes:
    from fieldapp.printing.pdf import render

    return render(page)


COMMANDS = (report, forms)
