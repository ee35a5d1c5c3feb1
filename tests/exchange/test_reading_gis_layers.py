import sqlite3
import struct
from contextlib import closing

import pyproj
import pytest

from fieldapp.exchange.features import ChooseLayer
from fieldapp.exchange.rings import Sorter
from fieldapp.refusal import Refusal
from support.mapfiles import by_gdal, line, point, polygon, read, wkb, zipped

ZENITH = (3.93092, 43.613037)
BOTH = pytest.mark.parametrize("suffix", ["shp", "gpkg"])


def square(low, high, *height):
    corners = ((low, low), (high, low), (high, high), (low, high), (low, low))
    return [[*corner, *height] for corner in corners]


def without(files, *suffixes):
    return {name: data for name, data in files.items() if not name.endswith(suffixes)}


def altered(path, script):
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)
    return path.read_bytes()


@BOTH
@pytest.mark.parametrize("code", [4326, 2154, 27572, 32631, 25831, 3857])
def test_what_gdal_wrote_is_read_with_its_attributes(tmp_path, suffix, code):
    place = pyproj.Transformer.from_crs(4326, code, always_xy=True).transform(*ZENITH)
    fields = {"nom": ["Cœur d’Hélène", "Rien"], "cp": ["06000", "34000"], "étages": [3, 0]}
    shapes = [point(*place, 12), None]
    files = by_gdal(tmp_path / f"a.{suffix}", shapes, "Point Z", f"EPSG:{code}", fields)
    reading = read(zipped(files))
    first, second = reading.features
    assert first.geometry["coordinates"] == pytest.approx(ZENITH, abs=2e-7)
    assert first.properties == {"nom": "Cœur d’Hélène", "cp": "06000", "étages": 3}
    assert (second.number, second.geometry, reading.remarks) == (2, None, [])


@BOTH
def test_holes_islands_lines_and_measures(tmp_path, suffix):
    parts = polygon(square(0, 9, 5), square(1, 8, 5)[::-1]) + polygon(square(3, 4, 5))
    files = by_gdal(tmp_path / f"a.{suffix}", [wkb(1006, b"\2\0\0\0" + parts)], "MultiPolygon Z")
    assert read(zipped(files)).features[0].geometry == {
        "type": "MultiPolygon",
        "coordinates": [[square(0, 9), square(1, 8)[::-1]], [square(3, 4)]],
    }
    measured = wkb(3002, line([(1, 2, 30, 40), (5, 6, 70, 80)]))
    options = {"layer_options": {"SHPT": "ARCZM"}} if suffix == "shp" else {}
    files = by_gdal(tmp_path / f"b.{suffix}", [measured], "Unknown", **options)
    assert read(zipped(files)).features[0].geometry["coordinates"] == [[1, 2], [5, 6]]


def test_rings_in_any_order_turning_any_way():
    found = Sorter().polygons([square(1, 2), square(20, 23)[::-1], square(0, 9)])
    assert found == [[square(0, 9), square(1, 2)[::-1]], [square(20, 23)]]


def test_a_shapefile_with_missing_parts_says_so(tmp_path):
    shapes = [point(775170.782, 6279774.867)]
    files = by_gdal(tmp_path / "a.shp", shapes, crs="EPSG:2154", encoding="cp1252")
    whole = read(zipped(files)).features
    assert whole[0].properties == {"nom": "Cœur d’Hélène"}
    for suffix, remark in {"prj": "read as Lambert-93", "cpg": "as cp1252", "shx": ""}.items():
        reading = read(zipped(without(files, suffix)))
        assert reading.features == whole
        assert remark in " ".join(reading.remarks)
    assert "The .dbf file is missing" in read(zipped(without(files, "dbf"))).remarks[0]
    with pytest.raises(Refusal, match="in one ZIP"):
        read(files["a.shp"])
    with pytest.raises(Refusal, match=r"has 1 features and the \.dbf file 2"):
        read(zipped(files | {"a.dbf": by_gdal(tmp_path / "b.shp", shapes * 2)["b.dbf"]}))
    with pytest.raises(Refusal, match="cannot be read"):
        read(zipped(files | {"a.cpg": "UTF-8"}))


def test_a_deleted_row_takes_its_own_shape_with_it(tmp_path):
    files = by_gdal(tmp_path / "a.shp", [point(1, 2), point(3, 4)], fields={"n": ["a", "b"]})
    dbf = bytearray(files["a.dbf"])
    dbf[struct.unpack_from("<H", dbf, 8)[0]] = ord("*")
    reading = read(zipped(files | {"a.dbf": bytes(dbf)}))
    assert [(f.geometry["coordinates"], f.properties["n"]) for f in reading.features] == [
        ([3, 4], "b")
    ]
    assert "deleted" in reading.remarks[0]


@BOTH
def test_other_systems_are_named_or_asked_for(tmp_path, suffix):
    shapes = [point(575000, 4829000)]
    with pytest.raises(Refusal, match=r"system ED.*31N cannot be read"):
        read(zipped(by_gdal(tmp_path / f"a.{suffix}", shapes, crs="EPSG:23031")))
    content = zipped(by_gdal(tmp_path / f"b.{suffix}", shapes, crs=None))
    with pytest.raises(Refusal, match="--crs"):
        read(content)
    expected = pyproj.Transformer.from_crs(32631, 4326, always_xy=True).transform(575000, 4829000)
    (found,) = read(content, crs="EPSG:32631").features
    assert found.geometry["coordinates"] == pytest.approx(expected, abs=2e-7)


def test_an_archive_from_a_mac_offers_its_layers(tmp_path):
    shp = by_gdal(tmp_path / "abris.shp", [point(1, 2)])
    by_gdal(tmp_path / "ville.gpkg", [point(3, 4)], layer="écoles")
    files = by_gdal(tmp_path / "ville.gpkg", [point(5, 6)], layer="ponts")
    files |= {f"SIG/{name.upper()}": data for name, data in shp.items()}
    files |= {"__MACOSX/SIG/._ABRIS.SHP": "x", "eau.csv": "nom;lon;lat\nPuits;7,5;8,5\n"}
    files |= {"eau.geojson": '{"type": "Point", "coordinates": [9, 10]}'}
    content = zipped(files)
    with pytest.raises(ChooseLayer) as raised:
        read(content)
    assert raised.value.layers == ("ville", "ABRIS", "eau.csv", "eau.geojson")
    with pytest.raises(ChooseLayer) as raised:
        read(content, layer="ville")
    assert raised.value.layers[:3] == ("ville > écoles", "ville > ponts", "ABRIS")
    places = {"abris": [1, 2], "ville > ponts": [5, 6], "eau.csv": [7.5, 8.5]}
    for layer, place in places.items():
        assert read(content, layer=layer).features[0].geometry["coordinates"] == place
    alone = zipped({"ville.gpkg": files["ville.gpkg"]})
    assert read(alone, layer="Ecoles").features[0].geometry["coordinates"] == [3, 4]
    with pytest.raises(Refusal, match=r"no layer “x”\. It has: ville, ABRIS"):
        read(content, layer="x")


def test_a_geopackage_is_read_in_wal_mode_and_its_views_are_not_run(tmp_path):
    path = tmp_path / "a.gpkg"
    by_gdal(path, [point(1, 2)])
    reading = read(altered(path, "PRAGMA journal_mode = WAL; ALTER TABLE a ADD x DEFAULT x'00'"))
    assert reading.remarks == ["Binary columns are not read: x."]
    endless = """CREATE VIEW v AS WITH RECURSIVE r(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM r)
        SELECT * FROM r; UPDATE gpkg_geometry_columns SET table_name = 'v'"""
    with pytest.raises(Refusal, match="is a view"):
        read(altered(path, endless))
    with pytest.raises(Refusal, match="not a GeoPackage"):
        read(altered(path, "DROP TABLE gpkg_geometry_columns"))
