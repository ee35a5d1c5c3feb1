import io
import re
import sqlite3
from contextlib import closing
from itertools import combinations, groupby

import pytest
from PIL import Image, ImageDraw
from pypdf import PdfReader

from fieldapp.maps import basemaps, paper
from fieldapp.operations import places, sectors, worksites
from support import scene
from support.command import Command

HOSTILE = "<b>{{6*7}} {#3 ${x} %(a)s &amp;"
LAT, LON = 43.7345, 7.4215


@pytest.fixture
def written(monkeypatch):
    """Every text that Pillow draws, with its box and its picture."""
    found, draw = [], ImageDraw.ImageDraw.text

    def text(self, at, words, fill, font, anchor, **options):
        found.append((words, self.textbbox(at, words, font, anchor), self))
        draw(self, at, words, fill, font, anchor, **options)

    monkeypatch.setattr(ImageDraw.ImageDraw, "text", text)
    return found


@pytest.fixture
def a(tablet, visitor):
    """A sector in Monaco, with A-1 where two people are trapped."""
    sector = tablet.do(sectors.create, {"name": HOSTILE})
    scene.location(tablet, scene.worksite(tablet, sector, position=[LAT, LON]), live=2)
    return sector


def words(written):
    return " ".join(text for text, _box, _picture in written)


def pdf_of(visitor):
    return PdfReader(io.BytesIO(visitor.response.data), strict=True)


def printed(visitor, query=""):
    [page] = pdf_of(visitor.go(f"map/print.pdf?{query}")).pages
    return page


@pytest.mark.parametrize(("name", "size"), [("a4", [210, 297]), ("a3", [297, 420])])
def test_the_scale_bar_measures_what_it_says_on_paper(visitor, a, written, name, size):
    page = printed(visitor, f"sector={a}&paper={name}")
    assert [round(side * 25.4 / 72) for side in page.mediabox[2:]] == size
    assert f"1:1 000 on {name.upper()}" in page.extract_text()
    picture = page.images[0].image.convert("L")
    points = float(
        re.search(rb"([\d.]+) 0 0 [\d.]+ \S+ \S+ cm\s+/", page.get_contents().get_data())[1]
    )
    per_mm = picture.width / (points * 25.4 / 72)
    under = next(box[3] for text, box, _picture in written if text == "20 m")
    rows = (picture.crop((0, y, picture.width // 3, y + 1)) for y in range(under, under + 30))
    runs = (groupby(row.tobytes(), lambda grey: grey < 99) for row in rows)
    longest = max(len(list(run)) for row in runs for dark, run in row if dark)
    assert longest / per_mm == pytest.approx(20, abs=0.2)


def test_names_print_as_typed_with_the_time_and_the_grid(tablet, visitor, a, written):
    tablet.do(places.add, "hazard", {"type": "Point", "coordinates": [LON, LAT + 3e-4]}, HOSTILE)
    assert f"Sector A · {HOSTILE}" in printed(visitor, f"sector={a}").extract_text()
    for each in (HOSTILE, "A-1  L-2", "12:00 (Europe/Paris)", "UTM 32 north", "Hazard"):
        assert each in words(written)


def test_worksites_that_are_not_on_the_map_are_named_under_it(tablet, visitor, a, written):
    scene.location(tablet, scene.worksite(tablet, a), live=3)
    scene.worksite(tablet, a, position=[LON, LAT])
    scene.worksite(tablet, a, position=[LAT, LON + 1e-4])
    assert "1:1 000" in printed(visitor).extract_text()
    assert "not on the map: A-2 (L-3). Still trapped at these worksites: 3." in words(written)
    assert "check the position (1): A-3." in words(written)


def test_in_a_crowd_codes_keep_apart_and_the_rest_are_counted(tablet, visitor, a, written):
    def crowd(tx):
        for n in range(299):
            position = [LAT + n % 20 * 3e-5, LON + n // 20 * 3e-5]
            worksites.create(tx, {"sector": a, "position": position})

    tablet.do(crowd)
    printed(visitor)
    codes = {text: box for text, box, _picture in written if re.fullmatch(r"A-\d+", text)}
    assert "A-1" in codes
    for one, other in combinations(codes.values(), 2):
        assert any(one[i + 2] <= other[i] or other[i + 2] <= one[i] for i in (0, 1))
    assert f"No room for the code ({300 - len(codes)})" in words(written)


def test_monaco_prints_with_its_streets_and_its_credit(tablet, shared, a, written):
    file = shared / "samples/tiles/vector-monaco-protomaps-v4.pmtiles"
    site = tablet.get("worksite", scene.worksite(tablet, a, position=[LAT, LON - 0.001]))
    png = tablet.ask(paper.location_png, site, basemaps.add(tablet.folder, file), 700)
    assert Image.open(io.BytesIO(png)).width == 700
    for each in ("Rue Suffren Reymond", "OpenStreetMap", "This worksite", "A-2"):
        assert each in words(written)


def test_a_raster_is_enlarged_and_a_damaged_tile_costs_only_itself(
    tmp_path, tablet, visitor, a, written
):
    tile = io.BytesIO()
    Image.new("RGB", (256, 256), "blue").save(tile, "PNG")
    file = tmp_path / "blue.mbtiles"
    with closing(sqlite3.connect(file)) as db, db:
        db.execute("CREATE TABLE metadata (name, value)")
        db.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        db.execute("INSERT INTO tiles VALUES (1, 1, 1, ?)", [tile.getvalue()])  # the north-east
    kept = basemaps.add(tablet.folder, file)
    red, _green, blue = printed(visitor).images[0].image.getpixel((333, 333))
    assert (red < 100, blue) == (True, 255)
    with closing(sqlite3.connect(kept.path)) as db, db:
        db.execute("UPDATE tiles SET tile_data = substr(tile_data, 1, 60)")
    printed(visitor)
    assert "basemap is damaged" in words(written)


def test_an_empty_map_and_an_unknown_paper_are_refused(visitor):
    assert "place a worksite" in visitor.go("map/print.pdf", 422).text("body")
    assert "A4 or A3" in visitor.go("map/print.pdf?paper=a0", 422).text("body")


def test_an_issued_report_keeps_its_map(tablet, visitor, a):
    address = visitor.go(f"reports/sector/{a}").submit().path
    picture = visitor.page.select_one("img.form-picture")["src"]
    issued = pdf_of(visitor.follow("PDF")).pages[1].images[0].data
    tablet.clock.set("13:00")
    scene.worksite(tablet, a, at="13:00", position=[LAT + 0.01, LON])
    assert "Later entries" not in visitor.open(address).text()
    assert visitor.page.select_one("img.form-picture")["src"] == picture
    assert pdf_of(visitor.follow("PDF")).pages[1].images[0].data == issued


def test_the_command_prints_the_map_after_the_figures(tmp_path, a):
    pdf = Command(tmp_path / "data")("report", "A", "--format", "pdf").stdout_bytes
    assert [len(page.images) for page in PdfReader(io.BytesIO(pdf)).pages] == [0, 1]
