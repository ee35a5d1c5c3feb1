import io
import math
import socket

import pytest
from pmtiles.reader import MemorySource, Reader

from fieldapp.maps.basemaps import fetch, fetch_cut
from fieldapp.maps.basemaps.fetch_area import around, read_box
from fieldapp.refusal import Refusal
from support.ranges import RangeServer, generated_world, tiles_of


@pytest.fixture(scope="module")
def world():
    content = generated_world()
    assert header(content)["leaf_directory_length"]
    return content


def header(content):
    return Reader(MemorySource(content)).header()


def cut(server, bbox, max_zoom=None):
    with fetch.planned(fetch.Order(server.url, read_box(bbox), max_zoom)) as plan:
        before = len(server.asked)
        plan.write(file := io.BytesIO(), lambda done, total: None)
    assert plan.size == len(file.getvalue())
    assert plan.transfer == sum(end - start for start, end in set(server.asked[before:-1]))
    return file.getvalue()


def refusal(server, bbox="1,1,20,20", max_zoom=None):
    with pytest.raises(Refusal) as caught:
        cut(server, bbox, max_zoom)
    return caught.value.message


def touching(tiles, bbox, max_zoom=31):
    """From each tile's own corners, which is the other way round from the product."""
    west, south, east, north = map(float, bbox.split(","))

    def lat(y, z):
        return math.degrees(math.atan(math.sinh(math.pi * (1 - 2 * y / 2**z))))

    return {
        (z, x, y): tile
        for (z, x, y), tile in tiles.items()
        if z <= max_zoom and x / 2**z * 360 - 180 < east and (x + 1) / 2**z * 360 - 180 > west
        if lat(y + 1, z) < north and lat(y, z) > south
    }


@pytest.mark.parametrize(
    ("name", "bbox", "max_zoom"),
    [
        ("vector-monaco-protomaps-v4", "7.42,43.73,7.43,43.74", 31),
        ("vector-monaco-protomaps-v4", "7.41,43.724,7.448,43.751", 13),
        ("vector-wedel-openmaptiles", "-180,-90,180,90", 31),
        ("raster-stamen-toner-z3", "-75,-40,-10,0", 31),
    ],
)
def test_a_sample_gives_the_tiles_that_touch_the_area(shared, name, bbox, max_zoom):
    content = (shared / f"samples/tiles/{name}.pmtiles").read_bytes()
    with RangeServer(content) as server:
        result = cut(server, bbox, max_zoom)
    assert tiles_of(result) == touching(tiles_of(content), bbox, max_zoom) != {}
    old, new = (Reader(MemorySource(each)).metadata() for each in (content, result))
    assert all(new.get(key) == old.get(key) for key in ("attribution", "vector_layers"))


def test_leaves_runs_and_shared_tiles_survive_in_few_requests(world):
    every = tiles_of(world)
    for bbox in ("-30.5,-20,10,33", "-100,-80,180,90", "-170,10,-150,20", "100,-45.1,100.1,-45"):
        with RangeServer(world) as server:
            result = cut(server, bbox)
        expected, found = touching(every, bbox), header(result)
        assert tiles_of(result) == expected
        assert found["addressed_tiles_count"] == len(expected)
        assert found["tile_data_length"] == sum(map(len, set(expected.values())))
        assert found["min_lon_e7"] == float(bbox.split(",")[0]) * 1e7
        assert bool(found["leaf_directory_length"]) == (bbox == "-100,-80,180,90")
        assert len(server.asked) < 20
    assert sum(end - start for start, end in server.asked) < len(world) / 10


def test_a_radius_is_measured_on_the_ground():
    # At 60°, a degree of latitude is 111,412 m long and one of longitude 55,800 m.
    assert around((60, 10), 11_141.2) == pytest.approx((9.80034, 59.9, 10.19966, 60.1), abs=1e-4)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"status": 200}, "does not serve parts of a file"),
        ({"status": 200, "content": b"<html>Log in</html>"}, "does not lead to a PMTiles"),
        ({"content": b"SQLite format 3\0" * 100}, "does not lead to a PMTiles"),
        ({"content": b""}, "does not lead to a PMTiles"),
        ({"content": b"PMTiles\x02" + bytes(200)}, "Only version 3"),
        ({"content": b"PMTiles\x03"}, "damaged or incomplete"),
        ({"status": 404}, "has no file at this address"),
        ({"status": 403}, "HTTP status 403"),
        ({"cut": True}, "was cut"),
        ({"url": "file:///map.pmtiles"}, "starting with https://"),
    ],
)
def test_a_wrong_server_or_file_is_named(world, settings, words):
    with RangeServer(world) as server:
        vars(server).update(settings)
        assert words in refusal(server)


def test_a_damaged_file_is_refused(world):
    leaves, length = (header(world)[f"leaf_directory_{part}"] for part in ("offset", "length"))
    zeroed = world[:leaves] + bytes(length) + world[leaves + length :]
    for content in (world[:-1], world[:140] + bytes(9) + world[149:], zeroed):
        with RangeServer(content) as server:
            assert "damaged or incomplete" in refusal(server)


@pytest.mark.parametrize("change", ["etag", "size", "header", "gone"])
def test_a_file_that_changes_midway_is_refused(world, change):
    settings = {
        "etag": {"etag": '"two"'},
        "size": {"content": world + b"more"},
        "header": {"content": world[:118] + b"\x05" + world[119:]},
        "gone": {"status": 404},
    }[change]
    first_tile = header(world)["tile_data_offset"]
    with RangeServer(world) as server:
        server.etag = None
        server.before = lambda start: start >= first_tile and vars(server).update(settings)
        assert "changed on the server" in refusal(server)


def test_a_transfer_that_is_cut_once_goes_on(world):
    with RangeServer(world) as server:
        whole = cut(server, "1,1,20,20")
        server.before = lambda start: setattr(server, "cut", len(server.asked) % 2 == 0)
        with fetch.planned(fetch.Order(server.url, read_box("1,1,20,20"))) as plan:
            plan.write(file := io.BytesIO(), lambda done, total: None)
    assert file.getvalue() == whole


def test_no_network_is_said_plainly():
    with socket.socket() as silent, RangeServer(b"") as server:
        silent.bind(("127.0.0.1", 0))
        server.url = f"http://127.0.0.1:{silent.getsockname()[1]}/map.pmtiles"
        assert refusal(server) == "127.0.0.1 cannot be reached. Check the network and the address."


def test_limits_are_refused_before_any_tile_is_read(world, monkeypatch):
    deep = world[:101] + bytes([15]) + world[102:]
    with RangeServer(deep) as server:
        # Zooms 0 to 8 of the world are 87,381 tiles, and zoom 9 adds 262,144.
        assert "a maximum zoom of 8." in refusal(server, "-180,-90,180,90")
        assert len(server.asked) == 1
        monkeypatch.setattr(fetch_cut, "SIZE_LIMIT", 10**6)
        assert "the limit is 1 MB" in refusal(server, "0,-80,180,80", 8)
    assert max(start for start, end in server.asked) < header(world)["tile_data_offset"]
