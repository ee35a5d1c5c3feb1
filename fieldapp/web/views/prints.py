"""The pictures that forms show, and the PDFs made of pictures."""

from typing import Any

from flask import url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms import pictures
from fieldapp.language import _
from fieldapp.operations import sketches
from fieldapp.printing import picture_content
from fieldapp.refusal import NotFound
from fieldapp.web import current, downloads

pages = current.incident_pages("prints")


@pages.app_template_global()
def picture_address(value: dict[str, Any]) -> str | None:
    """None while the picture is awaited."""
    held = "blob" in value and picture_content.content(value, current.state().blob)
    return url_for("prints.picture", blob=value["blob"]) if held else None


@pages.get("/pictures/<blob>")
def picture(blob: str) -> ResponseReturnValue:
    content = picture_content.content({"blob": blob}, current.state().blob) or b""
    mimetype = pictures.mimetype(content)
    if not mimetype:
        raise NotFound(_("This picture has not arrived yet."))
    return downloads.picture(blob, lambda: content, mimetype)


@pages.get("/sketches/<sketch_id>.pdf")
def sketch(sketch_id: str) -> ResponseReturnValue:
    from fieldapp.printing.site_pictures import sketch_page

    state = current.state()
    return downloads.pdf(sketch_page(state, sketches.get(state, sketch_id)))


@pages.get("/worksites/<worksite_id>/file.pdf")
def worksite_file(worksite_id: str) -> ResponseReturnValue:
    from fieldapp.maps import basemaps
    from fieldapp.printing.worksite_file import render

    state, basemap = current.state(), basemaps.active(current.folder())
    worksite, now = state.get("worksite", worksite_id), current.moment().now
    content = render(state, worksite, basemap, now)
    name = f"{_('Worksite file')} {worksite['code']}"
    return downloads.attachment(content, name, "pdf", "application/pdf")
