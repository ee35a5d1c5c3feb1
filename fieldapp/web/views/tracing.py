"""Drawing on the map: limits, a worksite's position, and places."""

import json
from collections.abc import Callable
from typing import Any

from flask import abort, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import geometry, tracing
from fieldapp.doctrine.geometry import Geometry
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import places, sectors, worksites
from fieldapp.refusal import Refusal
from fieldapp.web import current, saving

pages = current.incident_pages("tracing", "/map")
pages.add_app_template_filter(tracing.size, "extent")


@pages.route("/sectors/<sector_id>/limits", methods=["GET", "POST"])
def sector_limits(sector_id: str) -> ResponseReturnValue:
    sector = current.state().get("sector", sector_id)

    def save(tx: Transaction, changes: Values) -> None:
        if changes:
            sectors.change(tx, sector_id, {"outline": changes["geometry"]})

    title = _("Limits of %(name)s", name=sectors.title(sector))
    return _trace(title, "Polygon", sector.get("outline"), save)


@pages.route("/worksites/<worksite_id>/limits", methods=["GET", "POST"])
def worksite_limits(worksite_id: str) -> ResponseReturnValue:
    worksite = current.state().get("worksite", worksite_id)

    def save(tx: Transaction, changes: Values) -> None:
        if changes:
            worksites.set_outline(tx, worksite_id, changes["geometry"])

    title = _("Limits of %(name)s", name=worksite["code"])
    return _trace(title, "Polygon", worksite.get("outline"), save, near=worksite.get("position"))


@pages.route("/worksites/<worksite_id>/position", methods=["GET", "POST"])
def move(worksite_id: str) -> ResponseReturnValue:
    worksite = current.state().get("worksite", worksite_id)
    position = worksite.get("position")

    def save(tx: Transaction, changes: Values) -> None:
        if changes.get("geometry"):
            worksites.change(tx, worksite_id, {"position": geometry.position(changes["geometry"])})

    point = {"type": "Point", "coordinates": position[::-1]} if position else None
    return _trace(_("Move %(code)s", code=worksite["code"]), "Point", point, save)


@pages.route("/places/new/<kind>", methods=["GET", "POST"])
def new_place(kind: str) -> ResponseReturnValue:
    if kind not in places.TYPES:
        abort(404)

    def save(tx: Transaction, changes: Values) -> None:
        places.add(tx, kind, changes.get("geometry"), changes.get("name"))

    return _trace(_(places.TYPES[kind].name), places.TYPES[kind].shape, None, save, name="")


@pages.route("/places/<place_id>", methods=["GET", "POST"])
def edit_place(place_id: str) -> ResponseReturnValue:
    place = current.state().get("place", place_id)
    return _trace(
        places.title({"type": place["type"]}),
        place["geometry"]["type"],
        place["geometry"],
        lambda tx, changes: places.change(tx, place_id, changes),
        name=place.get("name") or "",
    )


@pages.post("/places/<place_id>/remove")
def remove_place(place_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: places.remove(tx, place_id), url_for("map.index"))


@pages.post("/measure")
def measure() -> ResponseReturnValue:
    """The size of what is being drawn, or what is wrong with it. Nothing is saved."""
    try:
        traced = tracing.read(request.form.get("geometry"), request.form.get("shape", ""))
    except Refusal as refusal:
        return {"text": refusal.message}
    return {"text": tracing.size(traced) if traced else ""}


def _trace(
    title: str,
    shape: str,
    drawn: Geometry | None,
    save: Callable[[Transaction, Values], None],
    name: str | None = None,
    **context: Any,
) -> ResponseReturnValue:
    """The map editor. `save` gets what changed; a `name` that is not None is asked for too."""
    back = current.local_address(request.args.get("back"), url_for("map.index"))
    editable = drawn and tracing.can_edit(drawn)

    def accept(tx: Transaction, sheet: Sheet) -> str:
        changes = sheet.changes
        if "geometry" in changes:
            changes["geometry"] = tracing.read(changes["geometry"], shape)
        save(tx, changes)
        return back

    return saving.fill(
        definition("app-tracing").fitted(without=["name"] if name is None else []),
        {"geometry": json.dumps(drawn) if editable else None, "name": name},
        accept,
        "map/trace.html",
        title=title,
        shape=shape,
        too_fine=drawn and not editable,
        back=back,
        **context,
    )
