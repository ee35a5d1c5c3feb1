import json
import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fieldapp.exchange import archives
from fieldapp.refusal import Refusal
from support.mapfiles import by_gdal, point, polygon, read, zipped

EXAMPLES = int(os.environ.get("FIELDAPP_FUZZ", "25"))
GPX = """<gpx><wpt lat="43.6" lon="3.9"><name>Hélène</name></wpt><trk><trkseg>
<trkpt lat="1" lon="2"/><trkpt lat="3" lon="4"/></trkseg></trk></gpx>"""


def kml(coordinates="3.9,43.6", name="Hélène", head=""):
    shape = f"<Point><coordinates>{coordinates}</coordinates></Point>"
    return f"{head}<kml><Placemark><name>{name}</name><gx:x/>{shape}</Placemark></kml>"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("declared", ["UTF-8", "ISO-8859-1"])
def test_xml_is_read_however_it_was_saved(encoding, declared):
    head = f'\r\n<?xml version="1.0" encoding="{declared}"?><!DOCTYPE kml><!-- <gpx> -->'
    (found,) = read(kml(" 3.9 , 43.6,\t0\n", head=head).encode(encoding)).features
    assert (found.properties, found.geometry["coordinates"]) == ({"name": "Hélène"}, [3.9, 43.6])


REFUSED = {
    "entities": lambda: kml(name="&a;", head='<!DOCTYPE kml [<!ENTITY a "aaaa">]>'),
    "DTD": lambda: '<!DOCTYPE gpx SYSTEM "absent.dtd">' + GPX,
    "not valid XML at line 2": lambda: GPX[:-9],
    "Feature 1: “3,9,43,6” is not a KML position": lambda: kml("3,9,43,6"),
    "“nan” is not a coordinate": lambda: GPX.replace("43.6", "nan"),
    "32 deep": lambda: "<kml>" + "<Folder>" * 100_000,
    "1000000 vertices": lambda: kml("1,2 " * 1_000_001),
    "50000 features": lambda: "<gpx>" + "<wpt/>" * 50_001 + "</gpx>",
    "2000000 XML elements": lambda: "<gpx>" + "<a/>" * 2_000_000,
    "2000 files": lambda: zipped({f"{n}.kml": "" for n in range(2001)}),
    "more than 25 MB": lambda: zipped({"doc.kml": bytes(25 * 2**20 + 1)}),
    "another archive": lambda: zipped({"a.kml": zipped({"a.kml": kml()})}),
    "It has: photo.jpg": lambda: zipped({"photo.jpg": "x"}),
    "archive is damaged": lambda: zipped({"doc.kml": kml()})[:-30],
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    content = REFUSED[cause]()
    with pytest.raises(Refusal, match=cause):
        read(content.encode() if isinstance(content, str) else content)


def test_the_unpacked_size_is_that_of_all_members(monkeypatch):
    monkeypatch.setattr(archives, "UNPACKED_MEGABYTES", 1)
    with pytest.raises(Refusal, match="at most 1 MB"):
        read(zipped({"a.shp": bytes(600_000), "a.dbf": bytes(600_000)}))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("layers")
    rings = [
        [(x + 7e5, y + 66e5) for x, y in ((a, a), (b, a), (b, b), (a, a))]
        for a, b in ((0, 9), (5, 6))
    ]
    fields = {"nom": ["Hélène", "b"], "n": [1, 2], "x": [1.5, 2.5]}
    shp = by_gdal(folder / "a.shp", [polygon(*rings), None], "Polygon", "EPSG:2154", fields)
    gpkg = by_gdal(folder / "b.gpkg", [polygon(*rings), point(7e5, 66e5)], "Unknown", "EPSG:2154")
    alone = {"kml": kml().encode(), "gpx": GPX.encode(), "zip": zipped(shp), "gpkg": gpkg["b.gpkg"]}
    return shp, alone


@pytest.mark.parametrize(
    "target", ["kml", "gpx", "zip", "gpkg", "a.shp", "a.shx", "a.dbf", "a.prj", "a.cpg"]
)
@settings(max_examples=EXAMPLES, deadline=None, database=None)
@given(data=st.data())
def test_a_cut_or_mutated_file_gives_a_result_or_a_refusal(files, target, data):
    shp, alone = files
    content = bytearray((shp | alone)[target])
    used = [at for at in range(len(content)) if len(content) < 5000 or content[at]]
    for at, byte in data.draw(
        st.lists(st.tuples(st.sampled_from(used), st.integers(0, 255)), max_size=5)
    ):
        content[at] = byte
    damaged = bytes(content[: data.draw(st.none() | st.sampled_from(used))])
    with suppress(Refusal):
        reading = read(damaged if target in alone else zipped(shp | {target: damaged}))
        json.dumps(reading.features, allow_nan=False, ensure_ascii=False).encode()
