"""A file from the browser that is too large to pass through a temporary folder."""

from pathlib import Path

from flask import request
from werkzeug.formparser import FormDataParser

from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.web.guards import FORM_LIMIT


def receive(path: Path) -> str:
    """Writes the request's one file straight to `path`, and gives the name that it came under."""
    stream, size = request.stream, request.content_length
    with path.open("w+b") as target:
        parser = FormDataParser(lambda **_part: target, FORM_LIMIT, max_form_parts=10)  # type: ignore[arg-type]
        files = parser.parse(stream, request.mimetype, size, request.mimetype_params)[2]
    sent = [file for _name, file in files.items(multi=True)]
    if len(sent) != 1 or not sent[0].filename:
        raise Refusal(_("Choose a file."))
    return sent[0].filename
