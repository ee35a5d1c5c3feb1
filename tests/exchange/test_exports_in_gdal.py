"""GDAL, which QGIS reads files with, is the judge of our geographic exports."""

import struct

import pytest
from defusedxml import ElementTree
from pyogrio import list_layers, raw

from fieldapp.exchange import exporting
from fieldapp.operations import classification, sectors, victims
from support import scene
from support.features import feature, load

NAME = "École <b>A & B</b>"
OUTER = [[3, 43], [4, 43], [4, 44], [3, 44], [3, 43]]
HOLE = [[3.25, 43.25], [3.25, 43.5], [3.5, 43.5], [3.25, 43.25]]
KML = {"": "http://www.opengis.net/kml/2.2"}


@pytest.fixture
def read(tablet, tmp_path):
    outline = {"type": "Polygon", "coordinates": [OUTER, HOLE]}
    sector = tablet.do(sectors.create, {"name": "Gare", "outline": outline})
    school = scene.worksite(tablet, sector, name=NAME, position=[43.613, -0.00005])
    tablet.do(classification.classify, school, {"confirmed_live": 2, "level_needed": "4"})
    tablet.do(victims.add_location, school, {"live": 2})
    scene.worksite(tablet, sector)

    def read(what, format, layer=0):
        path = tmp_path / f"{what}.{format}"
        path.write_bytes(tablet.ask(exporting.write, what, format))
        about, _ids, shapes, fields = raw.read(path, layer=layer, force_2d=True)
        assert about["crs"] == "EPSG:4326"
        return dict(zip(about["fields"], map(list, fields), strict=True)), shapes

    return read


def wkb(kind, *parts):
    """Well-known binary of a line (2) or polygon (3)."""
    head = struct.pack("<BI", 1, kind) + (struct.pack("<I", len(parts)) if kind == 3 else b"")
    return head + b"".join(
        struct.pack("<I", len(part)) + b"".join(struct.pack("<dd", *each) for each in part)
        for part in parts
    )


@pytest.mark.parametrize(
    ("format", "prefix", "name"),
    [("geojson", "", "name"), ("kml", "", "Name"), ("gpx", "fieldapp_", "fieldapp_name")],
)
def test_worksites(read, format, prefix, name):
    fields, shapes = read("worksites", format)
    assert struct.unpack("<BIdd", shapes[0]) == (1, 1, -0.00005, 43.613)
    expected = {"code": "A-1", "sector": "A", "status": "waiting", "trapped": "2"}
    expected |= {"category": "B", "edition": "2015"}
    assert {key: str(fields[prefix + key][0]) for key in expected} == expected
    assert fields[name][0] in (NAME, "A-1" if format == "kml" else NAME)


def test_a_waypoint_is_named_by_its_code_and_those_left_out_are_listed(read, tmp_path):
    fields, _shapes = read("worksites", "gpx")
    assert (fields["name"], fields["cmt"]) == (["A-1"], [f"B (2015) · {NAME}"])
    assert "no position: A-2." in (tmp_path / "worksites.gpx").read_text("utf-8")


@pytest.mark.parametrize("format", ["geojson", "kml"])
def test_sectors_and_layers(tablet, read, format):
    fields, shapes = read("sectors", format)
    assert (fields["sector"], list(shapes)) == (["A"], [wkb(3, OUTER, HOLE)])
    load(
        tablet,
        [feature({"type": "MultiLineString", "coordinates": [OUTER, HOLE]}, way="é")],
        "layer",
    )
    fields, shapes = read("layers", format)
    lines = struct.pack("<BII", 1, 5, 2) + wkb(2, OUTER) + wkb(2, HOLE)
    assert (fields["way"], list(shapes)) == (["é"], [lines])


def test_kml_is_styled_and_its_balloons_hold_no_markup_of_a_users(read, tmp_path):
    read("all", "kml")
    assert list(list_layers(tmp_path / "all.kml")[:, 0]) == ["Worksites", "Sectors"]
    root = ElementTree.parse(tmp_path / "all.kml")
    school = root.find(".//Placemark", KML)
    assert school.findtext("styleUrl", None, KML) == "#live"
    assert root.findtext(".//Style[@id='live']/IconStyle/color", None, KML) == "ff2b14c0"
    assert "École &lt;b&gt;A &amp; B&lt;/b&gt;" in school.findtext("description", None, KML)
