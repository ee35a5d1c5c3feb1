"""The map as one page, which carries Leaflet and everything that it shows."""

import json
from collections.abc import Iterator

from fieldapp.doctrine import geometry
from fieldapp.doctrine.text import shortened
from fieldapp.doctrine.triage import MEANINGS
from fieldapp.doctrine.work import STATES
from fieldapp.exchange.whole import backdrop, pages, wording
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.maps import features
from fieldapp.maps.basemaps import Basemap
from fieldapp.maps.paper import scene
from fieldapp.maps.symbols import tone
from fieldapp.operations import layers, places, sectors, worksite_list

_LEAFLET = pages.HERE.parents[1] / "static" / "vendor" / "leaflet"
_PROPERTIES = 12  # in the popup of a reference layer's feature


def render(state: State, basemap: Basemap | None, now: int) -> bytes:
    edition = state.incident["edition"]
    listed = worksite_list.page(state, worksite_list.Filters(), size=-1)
    sites = [_worksite(each, edition) for each in listed]
    framed = scene.of_scope(state, sectors.WHOLE_INCIDENT)
    strays = {each["id"] for each in framed.strays} if framed else set()
    ground = backdrop.picture(framed.extent, basemap) if framed and basemap else None
    credits = [basemap.credit if basemap and ground else None]
    credits += [each.get("attribution") for each in state.find("layer")]
    shown: Values = {
        "worksites": [each for each in sites if each["at"]],
        "sectors": features.sector_outlines(state),
        "places": [each | {"title": places.title(each)} for each in features.placed(state)],
        "layers": [_layer(state, each) for each in state.find("layer")],
        "backdrop": ground,
        "credits": " · ".join(dict.fromkeys(filter(None, credits))),
        "words": {"worksites": _("Worksites"), "sectors": _("Sectors")}
        | {"places": _("Posts, routes and zones"), "basemap": _("Basemap")},
    }
    remarks = [_("This is a snapshot: it does not follow the incident.")]
    if ground and ground["damaged"]:
        remarks.append(_("Part of the basemap is damaged and is left out."))
    return pages.render(
        "map.html",
        state,
        now,
        [_LEAFLET / "leaflet.css"],
        [_LEAFLET / "leaflet.js", pages.HERE / "map.js"],
        shown=shown | {"bounds": _bounds(shown, strays)},
        totals=wording.totals(state),
        elsewhere=[
            (_("Not on the map: no position"), [each for each in sites if not each["at"]]),
            (_("Far from the others: zoom out"), [each for each in sites if each["id"] in strays]),
        ],
        legend=_legend(shown, edition),
        remarks=remarks,
        licence=(_LEAFLET / "LICENSE").read_text("utf-8"),
    )


def _worksite(site: Record, edition: str) -> Values:
    return {key: site.get(key) for key in ("id", "code", "letter", "state", "trapped")} | {
        "at": site.get("position"),
        "outline": site.get("outline"),
        "tone": tone(site.get("letter"), edition),
        "lines": wording.worksite(site, edition),
    }


def _layer(state: State, layer: Record) -> Values:
    drawn = []
    for feature in json.loads(layers.geojson(state, layer))["features"]:
        properties = feature.get("properties") or {}
        told = [f"{key}: {value}" for key, value in properties.items() if value not in (None, "")]
        lines = [shortened(line, 200) for line in told[:_PROPERTIES]]
        if shape := feature.get("geometry"):
            drawn.append({"geometry": shape, "kind": str(properties.get("kind")), "lines": lines})
    return {"name": layer["name"], "features": drawn}


def _bounds(shown: Values, strays: set[str]) -> list[list[float]] | None:
    """Of the incident; failing that, of its reference layers."""
    points = [each["at"][::-1] for each in shown["worksites"] if each["id"] not in strays]
    shapes = [each["outline"] for each in shown["sectors"]]
    shapes += [each["geometry"] for each in shown["places"]]
    if not points and not shapes:
        shapes = [each["geometry"] for layer in shown["layers"] for each in layer["features"]]
    points += [vertex for shape in shapes for vertex in geometry.vertices(shape)]
    if not points:
        return None
    return [[edge(each[axis] for each in points) for axis in (1, 0)] for edge in (min, max)]


def _legend(shown: Values, edition: str) -> Iterator[tuple[str, str, str]]:
    """The style, the letters and the meaning of each symbol."""
    letters = {each["letter"] for each in shown["worksites"]}
    for letter, meaning in MEANINGS[edition].items():
        if letter in letters:
            yield f"site {tone(letter, edition)}", letter, _(meaning)
    for standing, name in STATES.items():
        yield f"site {standing}", "", _(name)
    yield "trapped", "L-2", _("Alive, still trapped")
    if shown["sectors"]:
        yield "limit", "", _("Sector limit")
    used = {each["type"] for each in shown["places"]}
    yield from (("", it.sign, _(it.name)) for key, it in places.TYPES.items() if key in used)
