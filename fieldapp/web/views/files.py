"""Files in and out."""

from flask import Response, g, render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.text import shortened
from fieldapp.exchange import discretion, exporting
from fieldapp.exchange.whole.parcel import Parcel
from fieldapp.language import _
from fieldapp.web import current, downloads, jobs, replay

pages = current.incident_pages("files", "/files")
_TABLE_FORMATS = ("xlsx", "csv", "geojson", "kml", "gpx")


@pages.get("")
def index() -> ResponseReturnValue:
    offers = {
        what: [each for each in _TABLE_FORMATS if each in exporting.formats(what)]
        for what in exporting.TITLES
    }
    zips = {
        job.subject.names: job
        for job in reversed(jobs.recent("zip"))
        if job.subject.incident == g.incident_id and (job.state == "running" or job.result)
    }
    return render_template("command/files.html", offers=offers, titles=exporting.TITLES, zips=zips)


@pages.get("/<what>.<format>")
def export(what: str, format: str) -> ResponseReturnValue:
    return _download(what, format, names=False)


@pages.post("/names")
def with_names() -> ResponseReturnValue:
    what, _dot, format = request.form.get("file", "").partition(".")
    return _download(what, format, names=True)


def send_zip(parcel: Parcel, *, names: bool) -> Response:
    if names:
        exporting.check_names(current.state())
        exporting.log_names(current.store(), "all", "zip", replay.author())
    headers = _attachment(b"", "all", "zip", names=names).headers
    headers["Content-Length"] = str(parcel.size)
    return Response(parcel.chunks(), headers=headers)


def _download(what: str, format: str, *, names: bool) -> Response:
    store, folder = current.store(), current.folder()
    if (what, format) == ("all", "zip"):
        return send_zip(exporting.pack(store, folder, names), names=names)
    author = replay.author() if names else ""
    content = exporting.hand_out(store, folder, what, format, names, author)
    return _attachment(content, what, format, names=names)


def _attachment(content: bytes, what: str, format: str, *, names: bool) -> Response:
    writer, incident = exporting.writer(what, format), current.incident()
    marks = (_("Exercise") if incident["exercise"] else "", _("With names") if names else "")
    title = discretion.screen(current.state(), names)(incident["name"])
    name = " ".join(filter(None, (*marks, shortened(title), what)))
    return downloads.attachment(content, name, writer.EXTENSION, writer.MIMETYPE)
