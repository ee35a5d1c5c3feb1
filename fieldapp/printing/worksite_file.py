"""Everything about a worksite and its sub-sites in one PDF, for the team that takes over."""

from collections.abc import Iterator

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import show
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.maps.basemaps import Basemap
from fieldapp.operations import classification, log, reports, sketches
from fieldapp.operations.pages import page_of
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.printing import site_pictures, site_summary
from fieldapp.printing.pdf import Part, bind


def render(
    state: State, worksite: Record, basemap: Basemap | None, now: int, with_map: bool = True
) -> bytes:
    sites = sorted(state.find("worksite", parent=worksite["id"]), key=lambda each: each["code"])
    parts = list(_parts(state, worksite, basemap, now, with_map))
    for site in sites:
        opening = site_summary.page(state, site, (), now)
        parts.append(Part(_("Sub-site %(code)s", code=site["code"]), [opening]))
        parts += [part._replace(level=1) for part in _parts(state, site, basemap, now, with_map)]
    if not sites and not worksite.get("parent"):
        parts.append(Part(_("Sub-sites"), [], _("This worksite is not divided.")))
    return bind(site_summary.page(state, worksite, sites, now), parts)


def _parts(
    state: State, site: Record, basemap: Basemap | None, now: int, with_map: bool
) -> Iterator[Part]:
    if with_map:
        located = site_pictures.location_map(state, site, basemap, now)
        yield Part(_("Location map"), located, _("No position has been recorded."))
    marks = site_pictures.victim_marks(state, site)
    yield Part(_("Victim marks"), marks, _("No V has been marked."), runs_on=True)
    cleared = site_pictures.clearance_marks(state, site)
    yield Part(_("Clearance marks"), cleared, _("No C or D has been marked."), runs_on=True)
    lines = _register(state, site)
    yield Part(_("Victim register"), lines, _("Nobody is in the register."), runs_on=True)
    classified = [classification.page(state, site)] if site.get("classified") else []
    yield Part(_("Classification"), classified, _("This worksite has not been classified."))
    drawn = [site_pictures.sketch_page(state, each) for each in sketches.of(state, site["id"])]
    yield Part(_("Sketches"), drawn, _("No sketch has been drawn."))
    yield Part(_("Photos"), site_pictures.photo_pages(state, site), _("No photo has been added."))
    issued = reports.issued(state, WorksiteReport(site["id"]))
    written = [reports.page(state, issue) for issue in reversed(issued)]
    yield Part(_("Worksite reports"), written, _("No report has been issued."))
    yield Part(_("History"), [log.page(state, site)], runs_on=True)


def _register(state: State, site: Record) -> list[Page]:
    """Only the form's columns are printed, and none of them holds a name."""
    handed_to = definition("app-victim").field("handed_to")
    lines = [
        victim
        | {"triage": (victim.get("triage") or "").upper() or _("Not triaged")}
        | {"handed_to": show(handed_to, victim.get("handed_to"), "UTC")}
        for victim in state.find("victim", worksite=site["id"])
    ]
    lines.sort(key=lambda line: line["number"])
    form = definition("app-worksite-victims")
    return [page_of(state, form, {"lines": lines}, site["code"])] if lines else []
