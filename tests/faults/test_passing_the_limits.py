"""Input just past a limit that the manual states is refused by name, under the children's caps."""

import io
import json
import zipfile

import pytest
from PIL import Image

from faults import children
from faults.effort import LONG
from fieldapp.doctrine import signatures, sketch, tracing
from fieldapp.doctrine.quebec.lines import read_line
from fieldapp.drawing import photos
from support.features import feature, point, text_of
from support.scene import bodies

MB = 2**20
KML = '<kml xmlns="http://www.opengis.net/kml/2.2">%s</kml>'


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, chunks in members.items():
            with archive.open(name, "w") as member:
                member.writelines(chunks)
    return content.getvalue()


def workbook(part, megabytes):
    parts = {"[Content_Types].xml": [b"<a/>"], "xl/workbook.xml": [b"<a/>"]}
    return zipped(parts | {part: [b" " * MB] * megabytes})


def ring(points):
    corners = [[3 + n / 10**5, 43 + (n / 10**5) ** 2] for n in range(points)]
    return {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}


def names(count):
    return "nom;adresse\n" + "".join(f"E{n};rue\n" for n in range(count))


def quick(*case):
    return pytest.param(*case, id=f"{case[0]} {case[-1]}")


def slow(*case):
    marks = pytest.mark.skipif(not LONG, reason="only with FIELDAPP_FAULTS=long")
    return pytest.param(*case, id=f"{case[0]} {case[-1]}", marks=marks)


FILES = [
    quick("a.csv", "layer", lambda: b"a" * (25 * MB + 1), "25 MB"),
    quick("a.csv", "worksites", lambda: names(50_001), "50000"),
    quick("a.csv", "worksites", lambda: (";".join(map(str, range(501))) + "\n") * 2, "500"),
    quick("a.csv", "worksites", lambda: "nom;rue\na;" + "b" * 1_000_001, "1000000"),
    slow("a.csv", "worksites", lambda: "nom;rue\n" + ";\n" * 1_100_001 + "a;b", "50000 rows"),
    quick("a.csv", "teams", lambda: names(5001), "5000"),
    quick("a.csv", "sectors", lambda: names(201), "200"),
    slow("a.geojson", "layer", lambda: text_of(*[point()] * 50_001), "50000"),
    slow(
        "a.geojson",
        "layer",
        lambda: text_of(feature({"type": "LineString", "coordinates": [[3, 4]] * 1_000_001})),
        "1000000",
    ),
    quick("a.geojson", "worksites", lambda: text_of(feature(ring(20_001))), "20000"),
    quick("a.geojson", "layer", lambda: text_of(point(a=json.loads("[" * 33 + "]" * 33))), "32"),
    quick("a.kml", "layer", lambda: KML % ("<Folder>" * 33 + "</Folder>" * 33), "32"),
    slow("a.kml", "layer", lambda: KML % ("<a/>" * 2_000_001), "2000000"),
    quick("a.zip", "layer", lambda: zipped({f"{n}.kml": [] for n in range(2001)}), "2000"),
    quick("a.kmz", "layer", lambda: zipped({"doc.kml": [b" " * MB] * 26}), "25 MB"),
    slow("a.zip", "layer", lambda: zipped({"a.gpkg": [bytes(MB)] * 251}), "250 MB"),
    slow("a.xlsx", "teams", lambda: workbook("xl/worksheets/sheet1.xml", 121), "120 MB"),
    quick("a.xlsx", "teams", lambda: workbook("xl/sharedStrings.xml", 21), "20 MB"),
]


@pytest.mark.parametrize(("name", "kind", "make", "limit"), FILES)
def test_a_file_to_import(tablet, tmp_path, name, kind, make, limit):
    content, before = make(), bodies(tablet)
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    said = children.capped(
        children.refused, tablet.folder.path, "import", tmp_path / name, "--as", kind
    )
    assert limit in said.replace(",", ""), said
    assert bodies(tablet) == before


def huge_picture():
    content = io.BytesIO()
    Image.new("1", (9000, 8889)).save(content, "PNG", compress_level=1)
    return content.getvalue()


@pytest.mark.parametrize(
    ("reader", "make", "limit"),
    [
        (photos.read, lambda: [bytes(30 * MB + 1)], "30 MB"),
        (photos.read, lambda: [huge_picture()], "80 million"),
        (signatures.strokes, lambda: ["1,1 " * 2001], "too long"),
        (sketch.checked, lambda: [{f"{n:08}": None for n in range(1001)}], "1000 shapes"),
        (sketch.read_shape, lambda: ["[" * 2 * MB], "not valid"),
        (tracing.read, lambda: [json.dumps(ring(301)), "Polygon"], "300"),
        (read_line, lambda: ["1 " * MB], "500"),
    ],
)
def test_what_is_typed_drawn_or_photographed(reader, make, limit):
    assert limit in children.capped(reader, *make())


def test_a_bundle_over_4_gb_and_a_position_over_2000_characters(tablet, tmp_path):
    with (tmp_path / "usb").open("wb") as file:
        file.truncate(4 * 2**30)  # a hole, which takes no room
    data = tablet.folder.path
    assert "4 GB" in children.capped(children.refused, data, "bundle", "read", tmp_path / "usb")
    assert "2000" in children.capped(children.refused, data, "position", "4 " * MB)
