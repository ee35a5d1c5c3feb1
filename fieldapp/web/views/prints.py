"""The pictures that forms show, and the PDFs made of pictures."""

import base64
import json
import zlib
from typing import Any

from flask import request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import trees
from fieldapp.drawing.tree import png as tree_png
from fieldapp.forms import pictures
from fieldapp.language import _
from fieldapp.operations import sketches
from fieldapp.printing import picture_content
from fieldapp.refusal import NotFound
from fieldapp.web import current, downloads, live_pictures

pages = current.incident_pages("prints")
_TREE_BYTES = 500_000


@pages.app_template_global()
def picture_address(value: dict[str, Any]) -> str | None:
    """None while the picture is awaited."""
    if "tree" in value:
        # A draft's diagram is stored nowhere, so its address carries it.
        packed = zlib.compress(json.dumps(value["tree"], separators=(",", ":")).encode(), 9)
        return url_for("prints.tree", of=base64.urlsafe_b64encode(packed).decode())
    if pictures.LIVE in value:
        return url_for("prints.live", source=value[pictures.LIVE])
    held = "blob" in value and picture_content.content(value, current.state().blob)
    return url_for("prints.picture", blob=value["blob"]) if held else None


@pages.get("/diagram.png")
def tree() -> ResponseReturnValue:
    try:
        packed = base64.urlsafe_b64decode(request.args.get("of", ""))
        found = json.loads(zlib.decompressobj().decompress(packed, _TREE_BYTES))
    except (ValueError, zlib.error, RecursionError):
        found = None
    if not trees.is_drawable(found):
        raise NotFound(_("This diagram’s address is damaged. Open its document again."))
    return downloads.picture(found, lambda: tree_png(found))


@pages.get("/pictures/live/<source>")
def live(source: str) -> ResponseReturnValue:
    content = live_pictures.png(source)
    if not content:
        raise NotFound(_("Nothing is on the map yet."))
    return downloads.picture(content, lambda: content)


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
