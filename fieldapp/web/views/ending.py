"""The end of an incident: closing it, archiving it without names, deleting it."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp import backups
from fieldapp.exchange import uploads
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.store import Store
from fieldapp.operations import archiving, ending
from fieldapp.sync import relay_setting
from fieldapp.web import current, downloads, saving

pages = Blueprint("ending", __name__)
_CHUNK = 2**20


@pages.get("/i/<incident>/ending")
def index() -> ResponseReturnValue:
    left = ending.unfinished(current.state())
    return render_template("ending/index.html", left=left, seen=ending.warning(left), tab="command")


@pages.post("/i/<incident>/ending/close")
def close() -> ResponseReturnValue:
    return saving.tap(lambda tx: ending.close(tx, request.form.get("seen", "")), url_for(".index"))


@pages.post("/i/<incident>/ending/reopen")
def reopen() -> ResponseReturnValue:
    return saving.tap(ending.reopen, url_for(".index"))


@pages.post("/i/<incident>/ending/archive")
def archive() -> ResponseReturnValue:
    archive_id = archiving.archive(current.folder(), current.state(), saving.submission())
    return redirect(url_for(".index", incident=archive_id), 303)


@pages.get("/i/<incident>/ending/file")
def download() -> ResponseReturnValue:
    size, chunks = _copied(current.store())
    name = current.incident()["name"]
    headers = downloads.attachment(b"", name, "sqlite", "application/vnd.sqlite3").headers
    headers["Content-Length"] = str(size)
    return Response(chunks, headers=headers)


def _copied(store: Store) -> tuple[int, Iterator[bytes]]:
    """Photos can make it larger than memory, so it is sent from a passing file."""
    scratch = TemporaryDirectory(prefix="download-", dir=current.folder().path)
    path = Path(scratch.name) / "incident.sqlite"
    backups.write(store, path)

    def chunks() -> Iterator[bytes]:
        with scratch, path.open("rb") as file:
            yield from iter(lambda: file.read(_CHUNK), b"")

    return path.stat().st_size, chunks()


# Not under /i/, where the request itself would hold the file open.
@pages.route("/incidents/<incident_id>/delete", methods=["GET", "POST"])
def delete(incident_id: str) -> ResponseReturnValue:
    folder = current.folder()
    with folder.open(incident_id).reading() as state:
        doomed, left = state.incident | {"id": incident_id}, ending.unfinished(state)

    def accept(sheet: Sheet) -> ResponseReturnValue:
        ending.delete(folder, incident_id, sheet.values["name"])
        relay_setting.forget(folder, incident_id)
        uploads.sweep(folder)
        missed = [place / incident_id for place in backups.forget(folder, incident_id)]
        return render_template("ending/deleted.html", name=doomed["name"], missed=missed)

    return saving.ask(
        saving.sheet_of(definition("app-deletion"), {}),
        accept,
        "ending/delete.html",
        doomed=doomed,
        left=left,
        subject=doomed["name"],
        back=url_for(".index", incident=incident_id),
    )
