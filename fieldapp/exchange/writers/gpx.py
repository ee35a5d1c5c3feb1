"""Worksites as GPX 1.1 waypoints, for a handheld GPS."""

from xml.etree.ElementTree import Element

from fieldapp.exchange import listings, waypoints
from fieldapp.exchange.tables import Row, Table, as_decimal
from fieldapp.exchange.waypoints import add
from fieldapp.exchange.writers import Request
from fieldapp.journal.state import State
from fieldapp.language import _

FORMAT = EXTENSION = "gpx"
MIMETYPE = "application/gpx+xml"
WHATS = ("worksites",)
_ROOT = {
    "version": "1.1",
    "creator": "fieldapp",
    "xmlns": "http://www.topografix.com/GPX/1/1",
    "xmlns:fieldapp": "urn:fieldapp:gpx:1",
}
# Garmin's names, which most other receivers know.
_SYMBOLS = {
    "live": "Flag, Red",
    "possible": "Pin, Red",
    "dead": "Block, Blue",
    "none": "Flag, Blue",
    "finished": "Flag, Green",
}


def write(state: State, what: str, request: Request) -> bytes:
    table = listings.table(state, what, request.names)
    root = Element("gpx", _ROOT)
    about = add(root, "metadata")
    add(about, "name", waypoints.title(state, request.names))
    if unplaced := [str(row.cells["code"]) for row in table.rows if not row.geometry]:
        add(about, "desc", _("Left out, having no position: %(codes)s.", codes=", ".join(unplaced)))
    for row in table.rows:
        if row.geometry:
            lon, lat = map(as_decimal, row.geometry["coordinates"])
            _describe(add(root, "wpt", lat=lat, lon=lon), table, row)
    return waypoints.serialised(root)


def _describe(point: Element, table: Table, row: Row) -> None:
    """In the order that the schema demands."""
    exercise = row.cells.get("exercise") and _("Exercise").upper()
    brief = (exercise, waypoints.category(row), row.cells.get("name"), row.cells.get("address"))
    add(point, "name", row.cells["code"])
    add(point, "cmt", " · ".join(str(each) for each in brief if each))
    add(point, "desc", "\n".join(f"{label}: {text}" for label, text in table.described(row)))
    add(point, "sym", _SYMBOLS[waypoints.look(row)])
    extensions = add(point, "extensions")
    for key, text in waypoints.data(table, row):
        add(extensions, f"fieldapp:{key}", text)
