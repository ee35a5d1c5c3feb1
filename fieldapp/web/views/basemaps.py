"""This tablet's basemaps: their page, their tiles, and the switch that every map carries."""

from typing import Any

from babel.numbers import format_decimal
from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.language import language
from fieldapp.maps import basemaps
from fieldapp.maps.basemaps import online, shelf, tiles
from fieldapp.web import current, uploads
from fieldapp.web.assets import FOR_GOOD

pages = Blueprint("basemaps", __name__, url_prefix="/basemaps")
UPLOAD_LIMIT = 16 * 2**30


@pages.get("")
def index() -> ResponseReturnValue:
    files, active = basemaps.listing(current.folder()), basemaps.active(current.folder())
    return render_template(
        "basemaps/index.html", files=files, active=active, limit=_limit(), megabytes=_megabytes
    )


@pages.post("")
def add() -> ResponseReturnValue:
    """The file goes straight to the data folder: a temporary folder may be held in memory."""
    request.max_content_length = _limit()
    with shelf.draft(current.folder()) as path:
        shelf.adopt(current.folder(), path, uploads.receive(path))
    return redirect(url_for(".index"), 303)


@pages.post("/active")
def choose() -> ResponseReturnValue:
    basemaps.choose(current.folder(), request.form["id"])
    return redirect(url_for(".index"), 303)


@pages.post("/<basemap_id>/remove")
def remove(basemap_id: str) -> ResponseReturnValue:
    basemaps.remove(current.folder(), basemap_id)
    return redirect(url_for(".index"), 303)


@pages.get("/<basemap_id>/<int(max=99):z>/<int:x>/<int:y>")
def tile(basemap_id: str, z: int, x: int, y: int) -> ResponseReturnValue:
    content = basemaps.find(current.folder(), basemap_id).tile(z, x, y) or b""
    headers = {"Cache-Control": FOR_GOOD}  # the id is the file's hash
    return Response(content, 200 if content else 204, headers, tiles.media_type(content))


@pages.app_template_global()
def basemap_shelf() -> dict[str, Any]:
    files = [(each, _source(each)) for each in basemaps.listing(current.folder())]
    return {"files": files, "active": basemaps.active(current.folder()), "online": online.LAYERS}


def _limit() -> int:
    return min(UPLOAD_LIMIT, shelf.room(current.folder()))


def _source(basemap: basemaps.Basemap) -> dict[str, Any]:
    names = ("id", "kind", "schema", "min_zoom", "max_zoom", "bounds", "credit", "layers")
    url = f"{url_for('basemaps.index')}/{basemap.id}/{{z}}/{{x}}/{{y}}"
    return {name: getattr(basemap, name) for name in names} | {"url": url}


def _megabytes(size: int) -> str:
    return format_decimal(max(0.1, size / 2**20), "#,##0.#", language())
