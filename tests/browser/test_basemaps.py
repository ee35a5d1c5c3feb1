import io
import re
import shutil
import sqlite3
from contextlib import closing

from PIL import Image
from playwright.sync_api import expect

from fieldapp.maps import basemaps
from support.browser import PHONE

CREDIT = ".leaflet-control-attribution"
NOTE_WORDS = """
    const write = CanvasRenderingContext2D.prototype.fillText;
    window.written = new Set();
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
        written.add(text);
        write.call(this, text, ...rest);
    };
"""
SHOWS_COLOUR = """colour => [...document.querySelectorAll(".basemap-file canvas")].some((tile) => {
    const { data } = tile.getContext("2d").getImageData(0, 0, tile.width, tile.height);
    let found = 0;
    for (let at = 0; at < data.length; at += 4) found += colour.every((n, i) => data[at + i] === n);
    return found > 500;
})"""
BUILDING, STREET = [217, 210, 197, 255], [255, 255, 255, 255]


def look(screen, lat, lon, zoom):
    screen.page.locator("fa-map").evaluate(
        "(map, [at, zoom]) => void map.view.map.setView(at, zoom, { animate: false })",
        [[lat, lon], zoom],
    )


def switch(screen, name):
    screen.tap("Basemap")
    screen.tap(name)


def wait_for(screen, check, argument):
    # Playwright's own polling needs eval, which the pages forbid.
    for _attempt in range(200):
        if screen.page.evaluate(check, argument):
            return
        screen.page.wait_for_timeout(100)
    raise AssertionError(f"the basemap never showed {argument}")


def reads(screen, word):
    wait_for(screen, "word => written.has(word)", word)


def test_streets_names_and_buildings_show_with_no_network(tablet, serve, browse, shared):
    samples = shared / "samples" / "tiles"
    basemaps.add(tablet.folder, samples / "vector-wedel-openmaptiles.pmtiles", "Wedel")
    basemaps.add(tablet.folder, samples / "vector-world-cities.mbtiles", "Cities")
    screen = browse(serve(), PHONE)
    screen.page.add_init_script(NOTE_WORDS)
    screen.go("/basemaps")
    screen.page.set_input_files("#file", samples / "vector-monaco-protomaps-v4.pmtiles")
    screen.tap("Add the basemap")
    screen.sees("Vector, with streets and names · zoom 0 to 15")

    screen.go("map")
    reads(screen, "Monaco")  # an empty incident opens on its basemap
    look(screen, 43.7355, 7.4205, 18)  # three levels past the file's last
    reads(screen, "Rue Grimaldi")
    wait_for(screen, SHOWS_COLOUR, BUILDING)
    wait_for(screen, SHOWS_COLOUR, STREET)
    expect(screen.page.locator(CREDIT)).to_have_text("© OpenStreetMap")

    switch(screen, "Wedel")
    screen.sees("The basemap does not cover this place.")
    look(screen, 53.5975, 9.7255, 18)
    reads(screen, "Im Sandloch")
    wait_for(screen, SHOWS_COLOUR, BUILDING)
    expect(screen.page.locator(CREDIT)).to_have_text("© OpenMapTiles © OpenStreetMap contributors")

    switch(screen, "Cities")
    look(screen, 48.86, 2.35, 9)
    reads(screen, "Paris")
    assert basemaps.active(tablet.folder).name == "Cities"


def test_pictures_are_enlarged_and_online_layers_wait_to_be_asked(
    tablet, serve, browse, shared, tmp_path
):
    path = shutil.copyfile(shared / "samples/tiles/raster-geography-class.mbtiles", tmp_path / "m")
    with closing(sqlite3.connect(path)) as database, database:
        credit = "<i>By</i> &lt;img src=x&gt; {{6*7}} ${1}"
        database.execute("update metadata set value = ? where name = 'attribution'", [credit])
        query = "select tile_data from tiles where (zoom_level, tile_column, tile_row) = (1, 1, 1)"
        (eurasia,) = database.execute(query).fetchone()
    basemaps.add(tablet.folder, path, "<b>'World\"")
    screen, asked = browse(serve(), PHONE), []

    def stand_in(route):
        asked.append(route.request)
        if "geopf" in route.request.url:
            return route.abort()
        return route.fulfill(body=eurasia, content_type="image/png")

    screen.context.route(re.compile("^https://"), stand_in)
    screen.go("map")
    look(screen, 66.4, 90.3, 21)  # in Siberia: pixel 128, 128 of the north-east tile
    siberia = Image.open(io.BytesIO(eurasia)).convert("RGBA").getpixel((128, 128))
    wait_for(screen, SHOWS_COLOUR, list(siberia))
    expect(screen.page.locator(CREDIT)).to_have_text("By <img src=x> {{6*7}} ${1}")
    screen.check()
    assert asked == []

    screen.allowed += ["https://tile.openstreetmap.org/", "https://data.geopf.fr/", "ERR_FAILED"]
    look(screen, 43.7355, 7.4205, 15)
    switch(screen, "OpenStreetMap")
    expect(
        screen.page.locator("img.leaflet-tile-loaded[src$='/15/17059/11948.png']")
    ).to_be_visible()
    screen.sees("© OpenStreetMap contributors", CREDIT)
    assert len(asked) <= 12  # what a phone's screen can touch
    assert asked[0].headers["referer"] == screen.url.rstrip("/") + "/"

    switch(screen, "IGN plan")
    screen.sees("The online layer is not answering here.")
    switch(screen, "<b>'World\"")
    expect(screen.page.locator("img.leaflet-tile")).to_have_count(0)
    expect(screen.page.locator("[data-basemap-note]")).to_be_hidden()
