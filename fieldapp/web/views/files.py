"""Files in and out."""

from flask import render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.text import shortened
from fieldapp.exchange import discretion, exporting
from fieldapp.language import _
from fieldapp.web import current, downloads, replay

pages = current.incident_pages("files", "/files")


@pages.get("")
def index() -> ResponseReturnValue:
    offers = {what: exporting.formats(what) for what in exporting.SUBJECTS}
    return render_template("command/files.html", offers=offers, titles=exporting.TITLES)


@pages.get("/<what>.<format>")
def export(what: str, format: str) -> ResponseReturnValue:
    return _download(what, format, names=False)


@pages.post("/names")
def with_names() -> ResponseReturnValue:
    what, _dot, format = request.form.get("file", "").partition(".")
    return _download(what, format, names=True)


def _download(what: str, format: str, *, names: bool) -> ResponseReturnValue:
    writer, incident = exporting.writer(what, format), current.incident()
    author = replay.author() if names else ""
    content = exporting.hand_out(current.store(), current.folder(), what, format, names, author)
    marks = (_("Exercise") if incident["exercise"] else "", _("With names") if names else "")
    title = discretion.screen(current.state(), names)(incident["name"])
    name = " ".join(filter(None, (*marks, shortened(title), what)))
    return downloads.attachment(content, name, writer.EXTENSION, writer.MIMETYPE)
