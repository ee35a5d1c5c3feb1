"""Files sent to the browser."""

import io
import re
from collections.abc import Callable

from flask import Response, request, send_file

from fieldapp.doctrine.text import fold
from fieldapp.forms.sheet import Page
from fieldapp.journal.entry import digest


def attachment(content: bytes, name: str, extension: str, mimetype: str) -> Response:
    """A file to save. Users' words reach its name only as plain letters and digits."""
    stem = "-".join(re.findall("[a-z0-9]+", fold(name)))[:120] or "fieldapp"
    response = send_file(
        io.BytesIO(content), mimetype, as_attachment=True, download_name=f"{stem}.{extension}"
    )
    response.headers["Cache-Control"] = "no-store"
    return response


def pdf(*pages: Page, name: str = "") -> Response:
    from fieldapp.printing.pdf import render

    name = name or f"{pages[0].form.title} {pages[0].subject}"
    return attachment(render(*pages), name, "pdf", "application/pdf")


def picture(content: object, draw: Callable[[], bytes], mimetype: str = "image/png") -> Response:
    """A picture of `content`, drawn only if the browser does not hold it already."""
    tag = digest(repr(content))[:32]
    held = tag in request.if_none_match
    response = Response(status=304) if held else Response(draw(), mimetype=mimetype)
    response.set_etag(tag)
    response.headers["Cache-Control"] = "private, no-cache"
    return response
