"""Styled KML 2.2, with a folder for each table or layer."""

from html import escape
from xml.etree.ElementTree import Element

from fieldapp.exchange import layer_listing, listings, waypoints
from fieldapp.exchange.discretion import screen
from fieldapp.exchange.tables import Row, Table, as_decimal
from fieldapp.exchange.waypoints import add
from fieldapp.exchange.writers import Request
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State

FORMAT = EXTENSION = "kml"
MIMETYPE = "application/vnd.google-earth.kml+xml"
WHATS = ("worksites", "sectors", "layers", "all")
# Blue, green, red: KML's order. No style names an icon, which a viewer would have to download.
_COLOURS = {
    "live": "2b14c0",
    "possible": "18b7f7",
    "dead": "332b25",
    "none": "ffffff",
    "finished": "3a6b0f",
    "sector": "9e5212",
    "layer": "888888",
}


def write(state: State, what: str, request: Request) -> bytes:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document")
    add(document, "name", waypoints.title(state, request.names))
    if what in ("layers", "all") and (credit := layer_listing.attribution(state)):
        add(document, "description", escape(credit))
    for name, colour in _COLOURS.items():
        _style(add(document, "Style", id=name), colour)
    for each in ("worksites", "sectors"):
        if what in (each, "all"):
            _table(document, listings.table(state, each, request.names))
    if what in ("layers", "all"):
        _layers(document, state, request)
    return waypoints.serialised(root)


def _style(style: Element, colour: str) -> None:
    add(add(style, "IconStyle"), "color", f"ff{colour}")
    line = add(style, "LineStyle")
    add(line, "color", f"ff{colour}")
    add(line, "width", 2)
    add(add(style, "PolyStyle"), "color", f"33{colour}")


def _folder(document: Element, name: str) -> Element:
    folder = add(document, "Folder")
    add(folder, "name", name)
    return folder


def _table(document: Element, table: Table) -> None:
    folder = _folder(document, table.title)
    for row in table.rows:
        mark, is_worksite = add(folder, "Placemark"), "code" in row.cells
        add(mark, "name", row.cells["code" if is_worksite else "sector"])
        add(mark, "description", _balloon(table, row))
        style = waypoints.look(row) if is_worksite else "sector"
        _finish(mark, style, waypoints.data(table, row), row.geometry)


def _balloon(table: Table, row: Row) -> str:
    """Viewers read a description as HTML, so text is escaped for that as well as for XML."""
    return "<br>".join(f"{escape(label)}: {escape(text)}" for label, text in table.described(row))


def _layers(document: Element, state: State, request: Request) -> None:
    folders: dict[str, Element] = {}
    for feature in layer_listing.features(state, screen(state, request.names)):
        if feature["layer"] not in folders:
            folders[feature["layer"]] = _folder(document, feature["layer"])
        mark = add(folders[feature["layer"]], "Placemark")
        properties = feature["properties"].items()
        data = {key: waypoints.as_text(value) for key, value in properties if value is not None}
        if "name" in data:
            add(mark, "name", data.pop("name"))
        _finish(mark, "layer", list(data.items()), feature["geometry"])


def _finish(mark: Element, style: str, data: list[tuple[str, str]], shape: Values | None) -> None:
    add(mark, "styleUrl", f"#{style}")
    extended = add(mark, "ExtendedData")
    for key, text in data:
        add(add(extended, "Data", name=key), "value", text)
    if shape:
        _geometry(mark, shape)


def _geometry(parent: Element, shape: Values) -> None:
    kind = shape["type"]
    if kind == "Point":
        _coordinates(add(parent, kind), [shape["coordinates"]])
    elif kind == "LineString":
        _coordinates(add(parent, kind), shape["coordinates"])
    elif kind == "Polygon":
        polygon = add(parent, kind)
        for number, ring in enumerate(shape["coordinates"]):
            boundary = add(polygon, "innerBoundaryIs" if number else "outerBoundaryIs")
            _coordinates(add(boundary, "LinearRing"), ring)
    else:
        several = add(parent, "MultiGeometry")
        for part in shape.get("geometries", ()):
            _geometry(several, part)
        for part in shape.get("coordinates", ()):
            _geometry(several, {"type": kind.removeprefix("Multi"), "coordinates": part})


def _coordinates(parent: Element, points: list[list[float]]) -> None:
    add(parent, "coordinates", " ".join(",".join(map(as_decimal, each)) for each in points))
