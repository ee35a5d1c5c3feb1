"""Everything that an incident can print, and its pictures, put into a binder."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from fieldapp.doctrine import times
from fieldapp.drawing import sketch
from fieldapp.exchange.whole.binder import Binder
from fieldapp.forms.catalogue import definition, is_known
from fieldapp.forms.sheet import Page
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.maps.basemaps import Basemap
from fieldapp.operations import (
    documents,
    handover,
    log,
    photos,
    radio_log,
    register,
    reports,
    sectors,
    sketches,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.printing import map as paper_map
from fieldapp.printing import pdf, worksite_file

MOST_MAPS = 20  # worksite files: a location map costs more than all the rest of one
LOG_LINES = 2000  # in one PDF
_RECORDED = (
    *("locations", "steps", "victims", "sketches", "photos"),
    *("clearances", "notes", "documents", "issues"),
)
Printable = tuple[str, Callable[[], Page]]


def add_incident(binder: Binder, state: State, basemap: Basemap | None, now: int) -> None:
    whole, section = sectors.WHOLE_INCIDENT, _("Incident")
    binder.add(section, _("Map"), "pdf", lambda: paper_map.render(state, whole, basemap, now, "a3"))
    for section, printables in (
        (_("Incident"), _standing(state, now)),
        (_("Reports"), _reports(state)),
        (_("Issued documents"), _issued(state, now)),
        (_("Handovers"), _handovers(state)),
    ):
        for title, page in printables:
            binder.add(section, title, "pdf", partial(_printed, page))


def _printed(page: Callable[[], Page]) -> bytes:
    return pdf.render(page())


def _standing(state: State, now: int) -> Iterator[Printable]:
    report = SectorReport(sectors.WHOLE_INCIDENT)
    period = reports.whole_period(state, report, now)
    yield _("Incident report to date (draft)"), lambda: reports.draft_page(state, report, period)
    yield _("Victim register"), lambda: register.page(state, sectors.WHOLE_INCIDENT, now)
    yield from _log(state)
    if state.value("SELECT 1 FROM calls"):
        yield _("Radio log"), lambda: radio_log.page(state)


def _log(state: State) -> Iterator[Printable]:
    """In volumes, oldest first: a PDF is laid out whole in memory."""
    count = state.value("SELECT count(*) FROM log WHERE minor = 0")
    ends = range(count, 0, -LOG_LINES)  # counted back from the latest line
    if len(ends) < 2:
        yield _("Log"), partial(log.page, state)
        return
    for number, end in enumerate(ends, 1):
        title = _("Log, part %(num)s of %(total)s", num=number, total=len(ends))
        yield title, partial(_volume, state, title, max(0, end - LOG_LINES), end)


def _volume(state: State, title: str, start: int, end: int) -> Page:
    return replace(log.page(state, None, start, end - start), subject=title)


def _reports(state: State) -> Iterator[Printable]:
    def page(report_id: str) -> Page:
        return reports.page(state, reports.status(state, state.get("document", report_id)))

    for each in _one_by_one(state, "document", "documents"):
        title = f"{definition(each['form']).title} · {reports.heading(state, each)}"
        yield title, partial(page, each["id"])


def _issued(state: State, now: int) -> Iterator[Printable]:
    def page(draft_id: str) -> Page:
        return documents.saved(state, draft_id, now).page

    for each in _one_by_one(state, "issue", "issues"):
        form = definition(each["form"]).title if is_known(each["form"]) else each["form"]
        site = (state.peek("worksite", each.get("worksite")) or {}).get("code")
        sector = state.peek("sector", each.get("sector"))
        about = (_time(state, each), site or (sectors.label(sector) if sector else ""), str(form))
        yield " · ".join(filter(None, about)), partial(page, each["draft"])


def _handovers(state: State) -> Iterator[Printable]:
    def page(handover_id: str) -> Page:
        return handover.page(state, state.get("handover", handover_id))

    for each in _one_by_one(state, "handover", "handovers"):
        at = times.show_time(each["at"], state.incident["timezone"])
        title = _("No. %(number)s, given %(time)s", number=each["number"], time=at)
        yield title, partial(page, each["id"])


def _one_by_one(state: State, kind: str, table: str) -> Iterator[Record]:
    for (each,) in state.rows(f"SELECT id FROM {table} WHERE NOT withdrawn ORDER BY at, clock, id"):
        yield state.get(kind, each)


def add_worksites(binder: Binder, state: State, basemap: Basemap | None, now: int) -> list[str]:
    """Returns what the index must say of what was left out."""
    recorded = " UNION ".join(f"SELECT worksite FROM {it} WHERE NOT withdrawn" for it in _RECORDED)
    rows = state.rows(
        f"""SELECT id, coalesce(p.own, id), id IN ({recorded}) OR hazardous
            OR json_extract(data, '$.classified') FROM worksites
        LEFT JOIN (SELECT id AS own FROM worksites WHERE NOT withdrawn) p ON p.own = parent
        WHERE NOT withdrawn ORDER BY code_order"""
    )
    files = dict.fromkeys(head for _id, head, worked in rows if worked)
    located = len(files) <= MOST_MAPS

    def printed(site_id: str) -> bytes:
        return worksite_file.render(state, state.get("worksite", site_id), basemap, now, located)

    for site in (state.get("worksite", each) for each in files):
        title = " · ".join(filter(None, (site["code"], site.get("name") or site.get("address"))))
        binder.add(_("Worksites"), title, "pdf", partial(printed, site["id"]), site["code"])
    for site in (state.get("worksite", each) for each, _head, worked in rows if worked):
        _add_pictures(binder, state, site, now)
    remarks = []
    if bare := len({head for _id, head, _worked in rows}) - len(files):
        remarks.append(_("Worksites with nothing recorded, only in the tables: %(num)s", num=bare))
    if not located:
        remarks.append(_("Past %(num)s worksite files, they have no location map.", num=MOST_MAPS))
    return remarks


def _add_pictures(binder: Binder, state: State, site: Record, now: int) -> None:
    def drawn(sketch_id: str) -> bytes:
        return sketch.png(sketches.scene(state, state.get("sketch", sketch_id), now))

    for each in sketches.of(state, site["id"]):
        scene = sketches.scene(state, each, now)
        title = name = f"{site['code']} · {each['title']}"
        if not scene.photo and state.peek("photo", each.get("background")):
            title += " · " + _("The photo behind this sketch has not arrived yet.")
        binder.add(_("Sketches"), title, "png", partial(drawn, each["id"]), name)
    for each in photos.of(state, site["id"]):
        title = " · ".join(filter(None, (site["code"], _time(state, each), each["caption"])))
        binder.add(_("Photos"), title, "jpg", partial(state.blob, each["content"]))


def _time(state: State, record: Record) -> str:
    return f"{times.local(record['at'], state.incident['timezone']):%Y-%m-%d %H:%M}"
