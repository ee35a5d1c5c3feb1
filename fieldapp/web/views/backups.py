"""This tablet's backups: their page, and the age and warning that other pages carry."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import UTC, datetime
from typing import Any

from babel.dates import format_timedelta
from flask import Blueprint, Response, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp import backups
from fieldapp.backups import overview, places, restoring, trouble, writing
from fieldapp.language import _, language
from fieldapp.refusal import Refusal
from fieldapp.web import current, uploads
from fieldapp.web.errors import status_of

pages = Blueprint("backups", __name__, url_prefix="/backups")
UPLOAD_LIMIT = 16 * 2**30


@pages.get("")
def index(**context: Any) -> str:
    folder = current.folder()
    context |= {"incidents": overview.incidents(folder), "places": places.in_use(folder)}
    return render_template("backups/index.html", limit=_limit(), **context)


@pages.post("/now")
def copy_now() -> ResponseReturnValue:
    backups.copy_changed(current.folder())
    return redirect(url_for(".index"), 303)


@pages.post("/second")
def choose() -> ResponseReturnValue:
    try:
        places.choose(current.folder(), request.form["path"])
    except Refusal as refusal:
        return index(refusal=refusal.message), status_of(refusal)
    return copy_now()


@pages.get("/of/<incident_id>")
def download(incident_id: str) -> ResponseReturnValue:
    folder = current.folder()
    store = folder.open(incident_id)
    with trouble.refusing(folder.path), ExitStack() as stack:
        path = stack.enter_context(writing.draft(folder.path))
        backups.write(store, path)
        file = stack.enter_context(path.open("rb"))
        chunks: Iterator[bytes] = iter(lambda: file.read(2**16), b"")
        response = Response(chunks, mimetype="application/vnd.sqlite3")
        response.content_length = path.stat().st_size
        response.call_on_close(stack.pop_all().close)
    name = f"fieldapp-{incident_id[:8]}-{datetime.fromtimestamp(store.now(), UTC):%Y%m%dT%H%MZ}"
    response.headers.set("Content-Disposition", "attachment", filename=f"{name}.sqlite")
    return response


@pages.post("/restore")
def restore_file() -> ResponseReturnValue:
    request.max_content_length = _limit()
    with restoring.upload(current.folder()) as path:
        restored = backups.restore(current.folder(), path, uploads.receive(path))
    return _tell(restored)


@pages.post("/restore-copy")
def restore_copy() -> ResponseReturnValue:
    form = request.form
    path = overview.find(current.folder(), form["place"], form["of"], form["copy"])
    return _tell(backups.restore(current.folder(), path, path.name))


@pages.app_template_global()
def last_copy() -> int | None:
    return backups.last_copy(current.folder(), g.incident["id"]) if "incident" in g else None


@pages.app_template_global()
def copy_failures() -> dict[str, trouble.NotCopied]:
    return backups.failures(current.folder())


@pages.app_template_global()
def copy_age(at: int) -> str:
    seconds = at - current.moment().now
    if abs(seconds) < 60:
        return _("under a minute ago")
    return format_timedelta(
        seconds, threshold=2, granularity="minute", add_direction=True, locale=language()
    )


def _tell(restored: restoring.Restored) -> str:
    backups.copy_changed(current.folder())
    return index(restored=restored)


def _limit() -> int:
    """There must be room for the file and for what is restored from it."""
    return min(UPLOAD_LIMIT, shutil.disk_usage(current.folder().path).free // 2)
