"""The map as a PDF."""

from flask import request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import times
from fieldapp.language import _
from fieldapp.operations import sectors
from fieldapp.web import current, downloads

pages = current.incident_pages("map_print", "/map")


@pages.get("/print.pdf")
def pdf() -> ResponseReturnValue:
    from fieldapp.maps import basemaps
    from fieldapp.printing.map import render

    state, scope, (zone, now) = current.state(), current.scope(), current.moment()
    paper = request.args.get("paper", "").lower() or "a4"
    content = render(state, scope, basemaps.active(current.folder()), now, paper)
    name = f"{_('Map')} {times.local(now, zone):%Y-%m-%d %H%M} {sectors.scope_title(state, scope)}"
    return downloads.attachment(content, name, "pdf", "application/pdf")
