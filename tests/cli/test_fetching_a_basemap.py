import pytest
from pmtiles.reader import MemorySource, Reader

from fieldapp.maps import basemaps
from support.ranges import RangeServer

AREA = "7.41,43.73,7.43,43.74"


@pytest.fixture
def monaco(shared):
    path = shared / "samples/tiles/vector-monaco-protomaps-v4.pmtiles"
    with RangeServer(path.read_bytes()) as server:
        yield server


def kept(fieldapp):
    return list(fieldapp.data.glob("basemaps/*"))


def test_the_size_comes_first_then_the_progress_then_the_basemap(fieldapp, tablet, monaco):
    result = fieldapp("basemap", "fetch", monaco.url, "--bbox", AREA, "--name", "Rocher")
    first, *steps = result.stderr.splitlines()
    assert "up to zoom 15. To download: " in first
    assert steps[1:] and steps[-1] == "100 %"
    assert "Rocher" in result.stdout
    basemap = basemaps.active(tablet.folder)
    assert (basemap.schema, basemap.bounds) == ("protomaps", (7.41, 43.73, 7.43, 43.74))
    assert "OpenStreetMap" in basemap.attribution
    assert len(Reader(MemorySource(basemap.path.read_bytes())).get(15, 17059, 11948)) == 60_708


def test_a_dry_run_reads_only_the_index(fieldapp, monaco):
    words = ("--bbox", "-10,40,10,50", "--max-zoom", 0, "--dry-run")
    result = fieldapp("basemap", "fetch", monaco.url, *words)
    assert result.stdout.startswith("Tiles: 1, up to zoom 0.")
    assert "covers only 7.409" in result.stderr
    assert (len(monaco.asked), kept(fieldapp)) == (2, [])  # the header, and the metadata


@pytest.mark.parametrize(
    ("bbox", "words"),
    [
        ("7.4,43.7,7.5", "Give west, south"),
        ("nan,1,2,3", "Give west, south"),
        ("7.5,43.7,7.4,43.8", "West must be less"),
        ("7.4,43.8,7.5,43.8", "South must be less"),
        ("7,43,8,91", "between -90 and 90"),
        ("43.73,7.41,43.74,7.43", "outside the file, which covers 7.409"),
    ],
)
def test_a_wrong_area_is_refused(fieldapp, monaco, bbox, words):
    assert words in fieldapp.refused("basemap", "fetch", monaco.url, "--bbox", bbox)
    assert len(monaco.asked) == ("outside" in words)


def test_a_cut_transfer_leaves_nothing(fieldapp, monaco):
    monaco.before = lambda start: setattr(monaco, "cut", start > 0)
    result = fieldapp.run("basemap", "fetch", monaco.url, "--bbox", AREA)
    assert (result.exit_code, result.stdout, kept(fieldapp)) == (1, "", [])
    assert result.stderr.endswith("was cut. Nothing was kept: try again.\n")
