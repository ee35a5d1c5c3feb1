"""The pictures that forms show, and the PDFs made of pictures."""

from typing import Any

from flask import url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms import pictures
from fieldapp.language import _
from fieldapp.refusal import NotFound
from fieldapp.web import current, downloads

pages = current.incident_pages("prints")


@pages.app_template_global()
def picture_address(value: dict[str, Any]) -> str | None:
    """None while the picture is awaited."""
    held = "blob" in value and pictures.content(value, current.state().blob)
    return url_for("prints.picture", blob=value["blob"]) if held else None


@pages.get("/pictures/<blob>")
def picture(blob: str) -> ResponseReturnValue:
    content = pictures.content({"blob": blob}, current.state().blob) or b""
    mimetype = pictures.mimetype(content)
    if not mimetype:
        raise NotFound(_("This picture has not arrived yet."))
    return downloads.picture(blob, lambda: content, mimetype)
