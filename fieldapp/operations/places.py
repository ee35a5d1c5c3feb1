"""What is placed on the tactical map besides worksites: posts, routes, hazards and zones."""

from typing import NamedTuple

from fieldapp.doctrine.geometry import Geometry
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal


class PlaceType(NamedTuple):
    name: str
    sign: str  # the few letters that stand for it on a map
    shape: str = "Point"
    colour: str = "#12529e"


TYPES = {
    "command_post": PlaceType(N_("Command post"), "PC"),
    "pma": PlaceType(N_("Advanced medical post (PMA)"), "PMA", colour="#0f6b3a"),
    "assembly": PlaceType(N_("Victim assembly point"), "PRV", colour="#0f6b3a"),
    "crm": PlaceType(N_("Staging area (CRM)"), "CRM"),
    "helipad": PlaceType(N_("Helipad"), "H"),
    "hazard": PlaceType(N_("Hazard"), "!", colour="#c2410c"),
    "route": PlaceType(N_("Access route"), "→", "LineString"),
    "exclusion": PlaceType(N_("Exclusion zone"), "×", "Polygon", "#c0142b"),
}


def every(state: State) -> list[Record]:
    """Each has a `type` of TYPES, a GeoJSON `geometry` and perhaps a `name`."""
    return [
        place
        for place in state.find("place")
        if place["type"] in TYPES and not place.get("removed")
    ]


def title(place: Values) -> str:
    kind = _(TYPES[place["type"]].name) if place["type"] in TYPES else place["type"]
    return " · ".join(filter(None, (kind, place.get("name"))))


def add(tx: Transaction, kind: str, geometry: Geometry | None, name: str | None = None) -> str:
    _check_shape(kind, geometry)
    fields = {"type": kind, "name": name}
    says = {"action": "place.added", **fields}
    return str(tx.create("place", fields | {"geometry": geometry}, says)["id"])


def change(tx: Transaction, place_id: str, changes: Values) -> None:
    """`changes`: name, geometry."""
    place = tx.get("place", place_id)
    allowed: Values = {key: changes[key] for key in ("name", "geometry") if key in changes}
    _check_shape(place["type"], (place | allowed)["geometry"])
    says = {"action": "place.changed", "type": place["type"], "name": (place | allowed).get("name")}
    tx.update("place", place_id, allowed, says)


def remove(tx: Transaction, place_id: str) -> None:
    place = tx.get("place", place_id)
    says = {"action": "place.removed", "type": place["type"], "name": place.get("name")}
    tx.update("place", place_id, {"removed": True}, says)


def _check_shape(kind: str, geometry: Geometry | None) -> None:
    if kind not in TYPES:
        raise Refusal(_("“%(text)s” is not one of the choices.", text=kind))
    if not geometry or geometry["type"] != TYPES[kind].shape:
        raise Refusal(_("Tap the map to place it first."))
