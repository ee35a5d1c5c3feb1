"""The ZIP of the whole incident: ask for it, follow the work, then download it."""

import threading
from typing import NamedTuple

from flask import abort, g, redirect, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.exchange import exporting
from fieldapp.exchange.whole.parcel import Parcel
from fieldapp.maps.basemaps.fetch import show_size
from fieldapp.web import access, current, jobs, saving
from fieldapp.web.permissions import COMMANDER
from fieldapp.web.views import files

pages = current.incident_pages("packing", "/files/zip")
KEPT_SECONDS = 3600


class Asked(NamedTuple):
    incident: str
    names: bool


class Packed(NamedTuple):
    parcel: Parcel
    at: int


@pages.post("")
def start() -> ResponseReturnValue:
    return _start(names=False)


@pages.post("/names")
def start_with_names() -> ResponseReturnValue:
    exporting.check_names(current.state())
    return _start(names=True)


@pages.route("/<job_id>", methods=["GET", "POST"])
def follow(job_id: str) -> ResponseReturnValue:
    """A POST cancels it, or removes the file."""
    job = _find(job_id)
    if request.method == "POST":
        job.cancel()
        job.result = None
        return _to(job)
    return jobs.page(job, "command/zip.html", show_size=show_size)


@pages.post("/<job_id>/file")
def download(job_id: str) -> ResponseReturnValue:
    """A POST, since each download with names is written in the log."""
    job = _find(job_id)
    packed: Packed | None = job.result
    return files.send_zip(packed.parcel, names=job.subject.names) if packed else _to(job)


def _start(*, names: bool) -> ResponseReturnValue:
    store, folder, asked = current.store(), current.folder(), Asked(g.incident_id, names)
    earlier = [job for job in jobs.recent("zip") if job.subject == asked]
    for job in earlier:
        if job.id == saving.key() or (job.state == "running" and not job.cancelling):
            return _to(job)

    def work(job: jobs.Job) -> Packed:
        at = store.now()
        parcel = exporting.pack(store, folder, names, job.progress)
        for each in earlier:
            each.result = None
        expiry = threading.Timer(KEPT_SECONDS, setattr, (job, "result", None))
        expiry.daemon = True
        expiry.start()
        return Packed(parcel, at)

    return _to(jobs.start(saving.key(), "zip", asked, work))


def _find(job_id: str) -> jobs.Job:
    job = jobs.find(job_id, "zip")
    if job.subject.incident != g.incident_id:
        abort(404)
    if job.subject.names:
        access.require(COMMANDER)
    return job


def _to(job: jobs.Job) -> ResponseReturnValue:
    return redirect(url_for(".follow", job_id=job.id), 303)
