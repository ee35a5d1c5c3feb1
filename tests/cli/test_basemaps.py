"""Adding basemaps. The readings are those of the samples' README, made with other tools."""

import gzip
import hashlib
import io
import shutil
import sqlite3
from contextlib import closing

import pytest
from PIL import Image
from pmtiles.tile import Compression, TileType, read_varint, tileid_to_zxy
from pmtiles.writer import write

from fieldapp.maps import basemaps
from fieldapp.maps.basemaps import shelf

GEOGRAPHY, CITIES = "raster-geography-class.mbtiles", "vector-world-cities.mbtiles"
TONER, MONACO = "raster-stamen-toner-z3.pmtiles", "vector-monaco-protomaps-v4.pmtiles"
WEDEL = "vector-wedel-openmaptiles.pmtiles"


@pytest.fixture
def samples(shared):
    return shared / "samples" / "tiles"


@pytest.fixture
def add(fieldapp, tablet, samples):
    def add(file):
        fieldapp("basemap", "add", samples / file)
        return basemaps.active(tablet.folder)

    return add


@pytest.fixture
def altered(samples, tmp_path):
    def alter(script, name=CITIES):
        path = shutil.copyfile(samples / name, tmp_path / "map")
        with closing(sqlite3.connect(path)) as database:
            database.executescript(script)
        return path

    return alter


def fields(message, wanted):
    stream = io.BytesIO(message)
    while stream.tell() < len(message):
        key, value = read_varint(stream), read_varint(stream)
        value = stream.read(value) if key % 8 == 2 else value
        if key // 8 == wanted:
            yield value


def features(tile):
    return {next(fields(each, 1)).decode(): len([*fields(each, 2)]) for each in fields(tile, 3)}


def reading(basemap):
    return basemap.kind, basemap.schema, basemap.min_zoom, basemap.max_zoom


def count(basemap, z=0, x=0, y=0):
    """The tiles at and under one place."""
    if basemap.tile(z, x, y) is None:
        return 0
    return 1 + sum(count(basemap, z + 1, 2 * x + i, 2 * y + j) for i in (0, 1) for j in (0, 1))


def test_raster_mbtiles_with_no_stated_format_is_the_right_way_up(add):
    basemap = add(GEOGRAPHY)
    assert (*reading(basemap), count(basemap)) == ("raster", "other", 0, 1, 5)
    eurasia = basemap.tile(1, 1, 0)
    assert (len(eurasia), hashlib.sha256(eurasia).hexdigest()[:12]) == (20156, "15e7f3b1cdf3")
    assert [basemap.tile(*place) for place in ((2, 0, 0), (1, 2, 0), (1, 0, -1))] == [None] * 3


def test_vector_mbtiles(add):
    basemap = add(CITIES)
    assert (*reading(basemap), count(basemap)) == ("vector", "other", 0, 6, 196)
    found = [features(basemap.tile(*place)) for place in ((0, 0, 0), (1, 1, 0), (1, 1, 1))]
    assert found == [{"cities": 68}, {"cities": 38}, {"cities": 9}]


def test_raster_pmtiles_with_empty_metadata(add):
    basemap = add(TONER)
    assert (*reading(basemap), count(basemap)) == ("raster", "other", 0, 3, 85)
    assert (len(basemap.tile(3, 4, 4)), basemap.credit) == (15645, TONER)


def test_monaco_in_the_protomaps_schema(add):
    basemap = add(MONACO)
    assert reading(basemap) == ("vector", "protomaps", 0, 15)
    assert basemap.bounds == (7.409205, 43.72335, 7.448637, 43.75169)
    assert " ".join(basemap.layers) == (
        "boundaries buildings earth landcover landuse places pois roads water"
    )
    found = features(basemap.tile(15, 17059, 11948))
    assert (found["buildings"], found["roads"], basemap.credit) == (556, 247, "© OpenStreetMap")


def test_wedel_in_the_openmaptiles_schema(add):
    basemap = add(WEDEL)
    assert reading(basemap) == ("vector", "openmaptiles", 0, 14)
    found = features(basemap.tile(14, 8634, 5291))
    assert (found["transportation"], found["building"]) == (55, 8)
    assert basemap.attribution == "© OpenMapTiles © OpenStreetMap contributors"


def test_tiles_are_found_through_leaf_directories(add, tmp_path):
    def tile(number):  # one layer, named after the number
        name = (
            b"%d" % (number * 7919 % 100_003) * (1 + hashlib.md5(b"%d" % number).digest()[0] % 20)
        )
        return bytes([26, len(name) + 2, 10, len(name)]) + name

    with write(tmp_path / "deep") as writer:
        for number in range(0, 120_000, 3):
            writer.write_tile(number, tile(number))
        writer.finalize({"tile_type": TileType.MVT, "tile_compression": Compression.NONE}, {})
    assert any((tmp_path / "deep").read_bytes()[48:56]), "the file has no leaves"
    basemap = add(tmp_path / "deep")
    found = [basemap.tile(*tileid_to_zxy(number)) for number in (0, 60_000, 60_001, 119_997)]
    assert found == [tile(0), tile(60_000), None, tile(119_997)]


def test_with_no_metadata_the_tiles_give_the_zooms_bounds_and_layers(add, altered):
    basemap = add(
        altered(
            "drop table metadata;"
            "delete from tiles where (zoom_level, tile_column, tile_row) != (1, 1, 1)"
        )
    )
    assert (*reading(basemap), basemap.layers) == ("vector", "other", 1, 1, ("cities",))
    assert basemap.bounds == pytest.approx((0, 0, 180, 85.0511288))


def test_listing_switching_and_removing(fieldapp, samples, tablet):
    def listed():
        rows = [line.split("\t") for line in fieldapp("basemap", "list").stdout.splitlines()]
        return [(row[0], row[2]) for row in rows]

    for file, name in ((TONER, "First try"), (TONER, "World"), (MONACO, "Côte\n d’Azur")):
        fieldapp("basemap", "add", samples / file, "--name", name, "--data", tablet.folder.path)
    assert listed() == [("*", "Côte d’Azur"), ("-", "World")]
    fieldapp("basemap", "use", "World")
    assert listed() == [("-", "Côte d’Azur"), ("*", "World")]
    fieldapp("basemap", "remove", "World")
    assert (listed(), basemaps.active(tablet.folder)) == ([("-", "Côte d’Azur")], None)
    assert fieldapp.refused("basemap", "use", "World") == "There is no such basemap on this tablet."


def blank(start, length):
    return lambda content: content[:start] + bytes(length) + content[start + length :]


def put(at, byte):
    return lambda content: content[:at] + bytes([byte]) + content[at + 1 :]


@pytest.mark.parametrize(
    ("file", "spoil", "cause"),
    [
        (MONACO, lambda content: b"", "it is empty"),
        (MONACO, gzip.compress, "it is neither MBTiles nor PMTiles"),
        (MONACO, lambda content: content[:60], "it is cut short, within its header"),
        (MONACO, lambda content: content[:-1], "it is cut short, at 662632 bytes out of 662633"),
        (CITIES, lambda content: content[:30000], "it is cut short, at 30000 bytes out of 49152"),
        (MONACO, blank(150, 50), "its index is damaged"),
        (MONACO, blank(661_900, 50), "its description is damaged"),
        (MONACO, blank(300_000, 50), "some of its tiles are damaged"),
        (TONER, blank(700_000, 16_052), "some of its tiles are damaged"),
        (CITIES, blank(20_480, 28_672), "its index is damaged"),
        (MONACO, put(98, 3), "it is compressed with Brotli, not gzip"),
        (MONACO, put(7, 2), "it is not in version 3 of PMTiles; “pmtiles convert” updates it"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(fieldapp, samples, tmp_path, file, spoil, cause):
    (tmp_path / "map").write_bytes(spoil((samples / file).read_bytes()))
    said = fieldapp.refused("basemap", "add", tmp_path / "map")
    assert said == f"“map” cannot be used as a basemap: {cause}."
    assert list(fieldapp.data.glob("basemaps/*")) == []


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("drop table tiles", "no table of tiles"),
        ("delete from tiles", "it holds no tiles"),
        ("update tiles set zoom_level = zoom_level + 40", "Web Mercator"),
        ("update tiles set tile_data = 'Not found' where zoom_level = 3", "tiles are damaged"),
        (
            "drop table tiles; create view tiles as with recursive n(i) as (select 0 union all"
            " select i + 1 from n) select 0 zoom_level, 0 tile_column, 0 tile_row from n"
            " where i < 0",
            "its database cannot be read",
        ),
    ],
)
def test_a_database_that_is_no_basemap_is_refused(fieldapp, altered, script, cause):
    assert cause in fieldapp.refused("basemap", "add", altered(script))


@pytest.mark.parametrize("picture", ["JPEG", "WEBP", "AVIF"])
def test_other_kinds_of_picture(add, altered, picture):
    Image.new("RGB", (256, 256)).save(content := io.BytesIO(), picture)
    basemap = add(altered(f"update tiles set tile_data = x'{content.getvalue().hex()}'"))
    assert (basemap.kind, basemap.tile(0, 0, 0)) == ("raster", content.getvalue())


def test_room_is_kept_for_the_incidents(fieldapp, samples, monkeypatch):
    monkeypatch.setattr(shelf, "RESERVE", 2**60)
    assert fieldapp.refused("basemap", "add", samples / MONACO) == (
        "This basemap needs 1 MB, and the tablet has only 0 MB to spare."
    )
