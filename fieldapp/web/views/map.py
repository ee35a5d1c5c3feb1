"""The Carte tab, and what any map on a page loads."""

from flask import Response, abort, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.exchange import footprints
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.maps import features
from fieldapp.operations import layers, places, sectors
from fieldapp.web import access, current, saving, unchanged
from fieldapp.web.assets import FOR_GOOD
from fieldapp.web.listing import filters

pages = current.incident_pages("map", "/map")


@pages.get("")
def index() -> ResponseReturnValue:
    every = sectors.every(current.state())
    return render_template("map/index.html", filters=filters(), sectors=every, kinds=places.TYPES)


@pages.get("/folium.js")
def script() -> ResponseReturnValue:
    from fieldapp.maps.frame import module

    return Response(module(), mimetype="text/javascript")


@pages.get("/features")
@unchanged.tagged()
def picture() -> ResponseReturnValue:
    return {"worksites": features.worksites(current.state(), filters())} | _surroundings()


@pages.get("/surroundings")
@unchanged.tagged("sectors", "places", "layers")
def surroundings() -> ResponseReturnValue:
    """What a map out of range needs besides the pack, which has the worksites."""
    return _surroundings()


def _surroundings() -> Values:
    state = current.state()
    return {
        "sectors": features.sector_outlines(state),
        "places": features.placed(state),
        "layers": [
            {
                "url": url_for(".layer", layer_id=each["id"]),
                "name": each["name"],
                "attribution": each.get("attribution"),
            }
            for each in state.find("layer")
            if access.may("map.layer")
        ],
    }


@pages.get("/layers/<layer_id>")
def layer(layer_id: str) -> ResponseReturnValue:
    content = layers.geojson(current.state(), current.state().get("layer", layer_id))
    headers = {"Cache-Control": f"private, {FOR_GOOD}"}
    return Response(content, mimetype="application/geo+json", headers=headers)


@pages.get("/layers/<layer_id>/<int:index>")
def footprint(layer_id: str, index: int) -> ResponseReturnValue:
    """What a tap on a reference layer shows."""
    found = footprints.find(current.state(), layer_id, index)
    there = footprints.worksites_on(current.state(), found)
    return render_template("map/_footprint_card.html", footprint=found, there=there)


@pages.post("/layers/<layer_id>/<int:index>")
def adopt(layer_id: str, index: int) -> ResponseReturnValue:
    def act(tx: Transaction) -> str:
        return footprints.adopt(tx, footprints.find(tx, layer_id, index))

    return saving.done(url_for("worksites.show", worksite_id=saving.submit(act)))


@pages.get("/outlines")
def outlines() -> ResponseReturnValue:
    try:
        west, south, east, north = map(float, request.args.get("box", "").split(","))
    except ValueError:
        abort(400)
    return features.worksite_outlines(current.state(), (west, south, east, north))


@pages.get("/cards/<any(worksite, place, sector):kind>/<record_id>")
def card(kind: str, record_id: str) -> ResponseReturnValue:
    """What a tap on the map shows."""
    record = current.state().get(kind, record_id)
    return render_template(f"map/_{kind}_card.html", record=record, place_title=places.title)
