"""Reading KML placemarks. Links are never followed."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange import gathering, markup
from fieldapp.exchange.features import Feature, Hints, Reading
from fieldapp.exchange.gathering import Budget, combined, keep
from fieldapp.exchange.markup import text_of
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

_NOT_READ = ("GroundOverlay", "ScreenOverlay", "PhotoOverlay", "NetworkLink")
_WORD = re.compile(r"\S+")


def claims(content: bytes, filename: str) -> bool:
    return markup.root_name(content) in ("kml", "Document", "Folder", "Placemark")


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    root, remarks = markup.parse(content)
    marks, budget, features = list(_placemarks(root, "")), Budget(), []
    budget.features(len(marks))
    budget.vertices(sum(1 for _coord in root.iter("coord")))
    for each in root.iter("coordinates"):
        budget.vertices(_tuples(each).count(" ") + 1)
    folders = list(dict.fromkeys(folder for folder, _mark in marks))
    wanted = hints.layer and gathering.chosen([*filter(None, folders)], hints.layer)
    for number, (folder, mark) in enumerate(marks, 1):
        if not wanted or folder == wanted:
            properties = _properties(mark)
            layer = folder if text_of(mark.find("styleUrl")) == "#layer" else None  # as we write
            if folder and len(folders) > 1 and not layer:
                keep(properties, "folder", folder)
            with gathering.numbered(number):
                features.append(Feature(number, _shape_in(mark), properties, mark.get("id"), layer))
    if unread := sum(1 for tag in _NOT_READ for _each in root.iter(tag)):
        remarks.append(_("Image overlays and network links are not read: %(num)s.", num=unread))
    return Reading(gathering.placed(features, hints.crs, remarks), remarks)


def _placemarks(element: Element, folder: str) -> Iterator[tuple[str, Element]]:
    if element.tag == "Placemark":
        yield folder, element
        return
    if element.tag in ("Folder", "Document"):
        folder = shortened(text_of(element.find("name")), 200) or folder
    for child in element:
        yield from _placemarks(child, folder)


def _properties(mark: Element) -> Values:
    found: Values = {}
    for data in mark.iterfind("ExtendedData//*[@name]"):
        value = data.find("value") if data.tag == "Data" else data
        if data.tag in ("Data", "SimpleData"):
            keep(found, clean(data.attrib["name"]), text_of(value))
    # Our own exports label a worksite with its code, which is not its name.
    labels = (found.get("code"), found.get("sector")) if mark.find("styleUrl") is not None else ()
    own: Values = {}
    for tag in ("name", "address", "description", "phoneNumber", "TimeStamp"):
        text = text_of(mark.find(tag))
        if text and not (tag == "name" and text in labels):
            own["time" if tag == "TimeStamp" else tag] = text
    for key, text in found.items():
        if text or key not in own:
            keep(own, key, text)
    return own


def _shape_in(parent: Element) -> Values | None:
    return combined([_shape(child) for child in parent])


def _shape(element: Element) -> Values | None:
    match element.tag:
        case "Point":
            return combined([{"type": "Point", "coordinates": each} for each in _points(element)])
        case "LineString" | "LinearRing":
            return gathering.path(_points(element))
        case "Polygon":
            return _polygon(element)
        case "Track":
            coords = (text_of(each).replace(",", " ").split() for each in element.iter("coord"))
            return gathering.path([_vertex(each) for each in coords if each])
        case "Model" if (place := element.find("Location")) is not None:
            pair = [text_of(place.find(tag)) for tag in ("longitude", "latitude")]
            return {"type": "Point", "coordinates": _vertex(pair)}
        case "MultiGeometry" | "MultiTrack":
            return _shape_in(element)
    return None


def _polygon(element: Element) -> Values | None:
    outer, holes = (
        [ring for each in element.iterfind(f"{side}/LinearRing") if (ring := _points(each))]
        for side in ("outerBoundaryIs", "innerBoundaryIs")
    )
    if not outer and not holes:
        return None
    if len(outer) != 1:
        raise Refusal(_("A polygon needs exactly one outer boundary."))
    return {"type": "Polygon", "coordinates": outer + holes}


def _points(element: Element) -> list[list[float]]:
    words = _WORD.finditer(_tuples(element.find("coordinates")))
    return [_vertex(word[0].removesuffix(",").split(",", 3)) for word in words]


def _tuples(coordinates: Element | None) -> str:
    text = re.sub(r"\s{2,}|[^\S ]", " ", text_of(coordinates))
    return text.replace(" ,", ",").replace(", ", ",")


def _vertex(numbers: list[str]) -> list[float]:
    if len(numbers) not in (2, 3):
        raise Refusal(
            _(
                "“%(text)s” is not a KML position. Write longitude,latitude with decimal points,"
                " such as 3.9309,43.6130.",
                text=shortened(",".join(numbers)),
            )
        )
    return [markup.number(each) for each in numbers][:2]
