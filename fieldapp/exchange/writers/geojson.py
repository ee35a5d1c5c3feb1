"""GeoJSON. Property names and values are the same in every language."""

from fieldapp.exchange import geojson, layer_listing, listings
from fieldapp.exchange.discretion import screen
from fieldapp.exchange.tables import Row, Table
from fieldapp.exchange.writers import Request
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State

FORMAT = EXTENSION = "geojson"
MIMETYPE = "application/geo+json"
WHATS = ("worksites", "sectors", "layers", "victims")


def write(state: State, what: str, request: Request) -> bytes:
    incident, discreet = state.incident, screen(state, request.names)
    about = {"incident": discreet(incident["name"]), "exercise": incident["exercise"]}
    if what == "layers":
        features = layer_listing.features(state, discreet)
        return geojson.write(features, **about, attribution=layer_listing.attribution(state))
    table = listings.table(state, what, request.names)
    return geojson.write((feature(table, row) for row in table.rows), **about)


def feature(table: Table, row: Row) -> Values:
    # The id is a property too, since some GIS programs drop a feature's own when they save.
    own = {"type": "Feature", "id": row.cells["id"]}
    return own | {"properties": table.properties(row), "geometry": row.geometry}
