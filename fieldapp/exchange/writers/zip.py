"""The whole incident as one ZIP, with a page that links everything in it."""

import io
from functools import partial
from typing import IO
from zipfile import ZipFile

from fieldapp.doctrine import times
from fieldapp.exchange import exporting
from fieldapp.exchange.whole import nameless, pages, wording
from fieldapp.exchange.whole.binder import Binder, Progress
from fieldapp.exchange.writers import Request
from fieldapp.journal.state import State
from fieldapp.language import N_, _

FORMAT = "zip"
EXTENSION = "zip"
MIMETYPE = "application/zip"
WHATS = ("all",)

_TABLES = (
    (N_("Whole incident"), "all", ("xlsx",)),
    (N_("Worksites"), "worksites", ("csv", "geojson")),
    (N_("Sectors"), "sectors", ("csv", "geojson")),
    (N_("Reference layers"), "layers", ("geojson",)),
    (N_("Teams"), "teams", ("csv",)),
    (N_("Victims"), "victims", ("csv",)),
    (N_("Log"), "log", ("csv",)),
)


def write(state: State, what: str, request: Request) -> bytes:
    """In memory, as every writer does. What users ask for goes to disk, by `exporting.pack`."""
    file = io.BytesIO()
    write_to(file, state, request, lambda _done, _total: None)
    return file.getvalue()


def write_to(file: IO[bytes], state: State, request: Request, progress: Progress) -> None:
    from fieldapp.exchange.whole import papers
    from fieldapp.maps import basemaps

    state = nameless.as_asked(state, request.names)
    basemap, now = basemaps.active(request.folder) if request.folder else None, request.now
    stamp = times.local(now, state.incident["timezone"]).timetuple()[:6]
    with ZipFile(file, "w") as archive:
        binder = Binder(archive, max(stamp, (1980, 1, 1, 0, 0, 0)))  # the first date of a ZIP
        make = partial(exporting.write, state, "all", "html", request)
        binder.add(_("Incident"), _("Map"), "html", make)
        papers.add_incident(binder, state, basemap, now)
        for title, what, formats in _TABLES:
            for format in formats:
                make = partial(exporting.write, state, what, format, request)
                binder.add(_("Tables"), _(title), format, make)
        left_out = papers.add_worksites(binder, state, basemap, now)
        index = pages.render(
            "index.html",
            state,
            now,
            sections=binder.fill(progress),
            totals=wording.totals(state),
            names=request.names,
            about_names=_about_names(request.names),
            remarks=left_out,
        )
        binder.store("index.html", index)


def _about_names(names: bool) -> str:
    if names:
        return _("These files hold victims’ names. Give them only to someone entitled.")
    return _("The register’s names are withheld, except in photos, handwriting and issued maps.")
