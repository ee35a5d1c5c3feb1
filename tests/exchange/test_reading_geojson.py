import json

import pytest

from fieldapp.exchange.readers import geojson
from fieldapp.refusal import Refusal
from support.features import feature, load, point, square, stored, text_of

HELENE = text_of(point(nom="Cœur d’Hélène"))
LAMBERT = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::2154"}}


def shaped(kind, coordinates):
    return text_of(feature({"type": kind, "coordinates": coordinates}))


def with_value(raw):
    return text_of(point(a="@")).replace('"@"', raw)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_accents_survive_any_usual_encoding(encoding):
    reading = geojson.read(HELENE.encode(encoding))
    assert reading.features[0].properties == {"nom": "Cœur d’Hélène"}
    assert len(reading.remarks) == (encoding == "cp1252")


@pytest.mark.parametrize("document", [point(), point()["geometry"]])
def test_a_lone_feature_or_geometry_is_read(document):
    [only] = geojson.read(json.dumps(document).encode()).features
    assert only.geometry == {"type": "Point", "coordinates": [3.9309, 43.613]}


def test_an_open_ring_is_closed():
    [only] = geojson.read(shaped("Polygon", [[[3, 43], [4, 43], [4, 44], [3, 44]]]).encode())[0]
    assert only.geometry == square()["geometry"]


def test_characters_that_cannot_be_stored_are_removed(tablet):
    load(tablet, text_of(point(name="@")).replace("@", r"a\ud800\u0000b"))
    assert stored(tablet)[0]["name"] == "ab"


REFUSED = {
    "is empty": " \n",
    "holds no features": text_of(),
    "is not GeoJSON": "{}",
    "a FeatureCollection or": "[1]",
    "line 1, column": HELENE[:-9],
    "cannot be read as text": HELENE.encode().replace(b"nom", b"n\xe9m"),
    "Feature 1: Its type must": text_of(7),
    "not “feature”": text_of(point() | {"type": "feature"}),
    "Its properties": text_of(point() | {"properties": [1]}),
    "“Circle” is not": shaped("Circle", [1, 2]),
    "do not fit": shaped("Polygon", [[1, 2], [3, 4]]),
    "A point is two numbers": shaped("Point", ["3,9", True]),
    "two points": shaped("LineString", [[1, 2]]),
    "three corners": shaped("Polygon", [[[1, 2], [3, 4], [1, 2]]]),
    "is NaN": shaped("Point", [float("nan"), 1]),
    "infinite": with_value("1e999"),
    "too large": with_value("9" * 5000),
    "given twice": with_value('1, "a": 2'),
    "not a position in Lambert-93": text_of(point(), crs=LAMBERT),
    "nested at most": with_value("[" * 40 + "]" * 40),
    "allows no comments": "// QGIS\n/* 2026 */\n" + text_of(point()),
    "32 deep": "[" * 200_000,
    "25 MB": b" " * (25 * 2**20 + 1),
    "50000 features": text_of(*[0] * 50_001),
    "20000 vertices": shaped("Polygon", [[[1, 2], [3, 4], [5, 4]] * 7000]),
    "1000000 vertices": shaped("MultiPoint", ["@"]).replace('"@"', "[1,2]," * 1_000_000 + "[1,2]"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(tablet, cause):
    with pytest.raises(Refusal, match=cause):
        load(tablet, REFUSED[cause], sector="A")
    assert tablet.ask(lambda state: state.version) == 1


def test_the_legacy_crs84_is_accepted(tablet, shared):
    load(tablet, (shared / "samples/geojson/poi-crs84.geojson").read_bytes())
    first, _second, _third = stored(tablet)
    assert first["name"] == "Conservatoire de la Figue"
    assert first["position"] == pytest.approx([44.051879, 4.136485], abs=1e-6)


def test_lambert_93_without_a_crs_is_not_taken_for_degrees(tablet, shared):
    load(tablet, (shared / "samples/geojson/montpellier-hebergement-urgence.geojson").read_bytes())
    assert stored(tablet)[0]["position"] == pytest.approx([43.613037, 3.930920], abs=1e-6)
