"""Bundles: writing one, reading one, joining an incident by one, and the incident's key."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, g, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.formparser import FormDataParser

from fieldapp.backups import restoring, trouble, writing
from fieldapp.doctrine import times
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_format, bundle_manifest, bundle_reading, bundle_writing, keys
from fieldapp.web import current, qr
from fieldapp.web.guards import FORM_LIMIT

pages = Blueprint("bundles", __name__)


@pages.get("/i/<incident>/bundles/key")
def key() -> str:
    shown = keys.show(keys.held(current.state()))
    return render_template("bundles/key.html", key=shown, picture=qr.svg(shown))


@pages.post("/i/<incident>/bundles/write")
def write() -> ResponseReturnValue:
    folder, store, form = current.folder(), current.store(), request.form
    with trouble.refusing(folder.path), ExitStack() as stack:
        path = stack.enter_context(writing.draft(folder.path))
        bundle_writing.write(store, path, for_device=form.get("for"), photos="photos" in form)
        file = stack.enter_context(path.open("rb"))
        chunks: Iterator[bytes] = iter(lambda: file.read(2**16), b"")
        response = Response(chunks, mimetype="application/octet-stream")
        response.content_length = path.stat().st_size
        response.call_on_close(stack.pop_all().close)
    when = times.local(store.now(), g.incident["timezone"])
    name = f"{g.incident_id[:8]}-{folder.device[:4]}-{when:%Y%m%d-%H%M%S}.fieldapp"
    response.headers.set("Content-Disposition", "attachment", filename=name)
    return response


@pages.post("/i/<incident>/bundles/read")
def read() -> str:
    with _upload() as (path, _typed):
        done = bundle_reading.read(current.folder(), path, current.store())
    g.state = g.reading.enter_context(current.store().reading())  # the page shows what came in
    g.incident = current.state().incident
    return render_template("bundles/read.html", done=done)


@pages.route("/incidents/bundle", methods=["GET", "POST"])
def join() -> str:
    if request.method != "POST":
        return render_template("bundles/join.html")
    with _upload() as (path, typed):
        done = bundle_reading.read(current.folder(), path, key=keys.read(typed))
    return render_template("bundles/read.html", done=done)


@pages.app_template_global()
def bundle_correspondents() -> list[bundle_manifest.Correspondent]:
    return bundle_manifest.correspondents(current.state())


@pages.app_template_global()
def bundle_limit() -> int:
    return min(bundle_format.FILE_LIMIT, bundle_reading.limit(current.folder()))


@contextmanager
def _upload() -> Iterator[tuple[Path, str]]:
    """The file, streamed to the data folder, and the key typed beside it."""
    request.max_content_length = bundle_limit()
    stream, size = request.stream, request.content_length
    with restoring.upload(current.folder()) as path:
        with path.open("w+b") as target:

            def same_file(*_place: Any, **_part: Any) -> Any:
                return target

            parser = FormDataParser(same_file, FORM_LIMIT, max_form_parts=10)
            _rest, form, files = parser.parse(
                stream, request.mimetype, size, request.mimetype_params
            )
        sent = [file for _name, file in files.items(multi=True)]
        if len(sent) != 1 or not sent[0].filename:
            raise Refusal(_("Choose a file."))
        yield path, form.get("key", "")
