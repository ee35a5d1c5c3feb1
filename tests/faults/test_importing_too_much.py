"""A file just past a limit of imports is refused by name, under the children's caps."""

import json

import pytest

from faults import children, oversized
from faults.effort import ONLY_LONG
from faults.oversized import MB, address_base, geopackage, names, ring, workbook, zipped
from support.features import feature, point, text_of
from support.scene import bodies

HOUSE, WIDE = b"1;;3;43;rue %d\n", b"1;;3;43;" + b"a" * 99_900 + b"\n"
KML = '<kml xmlns="http://www.opengis.net/kml/2.2">%s</kml>'


def quick(*case):
    return pytest.param(*case, id=f"{case[0]} {case[-1]}")


def slow(*case):
    return pytest.param(*case, id=f"{case[0]} {case[-1]}", marks=ONLY_LONG)


FILES = [
    quick("a.csv", "layer", lambda: b"a" * (25 * MB + 1), "25 MB"),
    quick("a.csv", "worksites", lambda: names(50_001), "50000"),
    quick("a.csv", "worksites", lambda: (";".join(map(str, range(501))) + "\n") * 2, "500"),
    quick("a.csv", "worksites", lambda: "nom;rue\na;" + "b" * 1_000_001, "1000000"),
    slow("a.csv", "worksites", lambda: "nom;rue\n" + ";\n" * 1_100_001 + "a;b", "50000 rows"),
    quick("a.csv", "teams", lambda: names(5001), "5000"),
    quick("a.csv", "sectors", lambda: names(201), "200"),
    slow("a.geojson", "layer", lambda: text_of(*[point()] * 50_001), "50000"),
    slow("a.geojson", "layer", lambda: oversized.line(1_000_001), "1000000"),
    quick("a.geojson", "worksites", lambda: text_of(feature(ring(20_001))), "20000"),
    quick("a.geojson", "layer", lambda: text_of(point(a=json.loads("[" * 33 + "]" * 33))), "32"),
    quick("a.kml", "layer", lambda: KML % ("<Folder>" * 33 + "</Folder>" * 33), "32"),
    slow("a.kml", "layer", lambda: KML % ("<a/>" * 2_000_001), "2000000"),
    quick("a.zip", "layer", lambda: zipped({f"{n}.kml": [] for n in range(2001)}), "2000"),
    quick("a.kmz", "layer", lambda: zipped({"doc.kml": [b" " * MB] * 26}), "25 MB"),
    slow("a.zip", "layer", lambda: zipped({"a.gpkg": [bytes(MB)] * 251}), "250 MB"),
    slow("a.xlsx", "teams", lambda: workbook("xl/worksheets/sheet1.xml", 121), "120 MB"),
    quick("a.xlsx", "teams", lambda: workbook("xl/sharedStrings.xml", 21), "20 MB"),
    slow("a.xlsx", "teams", lambda: oversized.sheet(4001, 500), "2000000 cells"),
    quick("a.csv", "layer", lambda: oversized.layers(201), "200 layers"),
    quick("a.zip", "layer", lambda: geopackage(3001, 1000), "3000000 values"),
    slow("a.zip", "layer", lambda: geopackage(101, text="a" * 10**6), "100000000 characters"),
    quick("a.zip", "layer", lambda: geopackage(nesting=9), "8 deep"),
    slow("a.gz", "addresses", lambda: address_base([HOUSE % 1] * 1_500_001), "1500000 addresses"),
    slow("a.gz", "addresses", lambda: address_base(HOUSE % n for n in range(150_001)), "150000 s"),
    slow("a.gz", "addresses", lambda: address_base([WIDE] * 4200), "400 MB"),
    slow("b.gz", "addresses", lambda: oversized.understated(address_base([WIDE] * 4200)), "400 MB"),
]


@pytest.mark.parametrize(("name", "kind", "make", "limit"), FILES)
def test_a_file_to_import(tablet, tmp_path, name, kind, make, limit):
    assert limit in refusal_to_import(tablet, tmp_path / name, make(), kind)


@pytest.mark.parametrize(
    ("size", "limit"),
    [({"rings": 6400}, "too many parts"), ({"features": 12_001, "columns": 250}, "3000000 values")],
)
def test_a_shapefile(tablet, tmp_path, size, limit):
    content = oversized.shapefile(tmp_path, **size)
    assert limit in refusal_to_import(tablet, tmp_path / "a.zip", content, "layer")


def refusal_to_import(tablet, path, content, kind):
    before = bodies(tablet)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    said = children.capped(children.refused, tablet.folder.path, "import", path, "--as", kind)
    assert bodies(tablet) == before
    return said.replace(",", "")
