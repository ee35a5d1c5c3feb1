"""Reading GPX 1.0 and 1.1: waypoints, routes and tracks."""

from xml.etree.ElementTree import Element

from fieldapp.exchange import gathering, markup
from fieldapp.exchange.features import Feature, Hints, Reading
from fieldapp.exchange.markup import text_of
from fieldapp.journal.entry import Values

_LAYERS = {"wpt": "waypoints", "rte": "routes", "trk": "tracks"}
_NAMES = {"desc": "description", "cmt": "comment", "sym": "symbol", "ele": "elevation"}
_KEPT = ("name", "type", "time", *_NAMES)


def claims(content: bytes, filename: str) -> bool:
    return markup.root_name(content) == "gpx"


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    root, remarks = markup.parse(content)
    members, budget, features = [e for e in root if e.tag in _LAYERS], gathering.Budget(), []
    budget.features(len(members))
    budget.vertices(sum(1 for tag in ("wpt", "rtept", "trkpt") for _point in root.iter(tag)))
    layers = list(dict.fromkeys(_LAYERS[each.tag] for each in members))
    wanted = hints.layer and gathering.chosen(layers, hints.layer)
    for number, member in enumerate(members, 1):
        if not wanted or _LAYERS[member.tag] == wanted:
            properties = _properties(member)
            if len(layers) > 1:
                gathering.keep(properties, "gpx", _LAYERS[member.tag])
            with gathering.numbered(number):
                features.append(Feature(number, _shape(member), properties))
    return Reading(gathering.placed(features, "WGS 84", remarks), remarks)


def _properties(member: Element) -> Values:
    extended = [each for each in member.iterfind("extensions//*") if not len(each)]
    # Our own exports label a worksite with its code, which is not its name.
    code = text_of(member.find("extensions/code"))
    found: Values = {}
    for each in [*(each for each in member if each.tag in _KEPT), *extended]:
        text = text_of(each)
        if text and not (each.tag == "name" and text == code):
            gathering.keep(found, _NAMES.get(each.tag, each.tag), text)
    if start := text_of(member.find("trkseg/trkpt/time")):
        found.setdefault("time", start)
    return found


def _shape(member: Element) -> Values | None:
    if member.tag == "wpt":
        return {"type": "Point", "coordinates": _vertex(member)}
    # Segments stay apart: a line across the gap would show ground that nobody covered.
    stretches = [member.findall("rtept"), *(each.findall("trkpt") for each in member)]
    return gathering.combined([gathering.path([*map(_vertex, each)]) for each in stretches])


def _vertex(point: Element) -> list[float]:
    return [markup.number(point.get(key, "").replace(",", ".")) for key in ("lon", "lat")]
