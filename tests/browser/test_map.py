"""The map, with no basemap and no network."""

import pytest
from playwright.sync_api import expect

from fieldapp.operations import classification, layers, sectors, worksites

HOSTILE = "{{6*7}} porte {#3 ${alert(1)} <img src=x onerror=alert(1)>"
SQUARE = [[[3.899, 43.599], [3.902, 43.599], [3.902, 43.602], [3.899, 43.602], [3.899, 43.599]]]
WRITTEN = """
window.written = new Set();
const fillText = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    window.written.add(text);
    fillText.call(this, text, ...rest);
};"""


@pytest.fixture
def screen(tablet, serve, browse):
    outline = {"type": "Polygon", "coordinates": SQUARE}
    sector = tablet.do(sectors.create, {"name": HOSTILE, "outline": outline})
    for position in ([43.6, 3.9], [43.601, 3.901], None):
        last = tablet.do(worksites.create, {"sector": sector, "position": position})
    tablet.do(classification.classify, last, {"confirmed_live": 1, "level_needed": "3"})
    footprint = {"type": "Feature", "properties": {"name": HOSTILE}, "geometry": outline}
    tablet.do(layers.add, HOSTILE, [footprint], HOSTILE)
    screen = browse(serve())
    screen.page.add_init_script(WRITTEN)
    return screen


def shown(screen):
    return screen.page.evaluate(
        "document.querySelector('fa-map').view.overlay.shown.map(each => each.worksite.code)"
    )


def test_names_show_as_typed_and_what_has_no_position_is_named(screen):
    screen.go("/map")
    assert {"A-1", "A-2", f"A · {HOSTILE}"} <= set(screen.page.evaluate("[...written]"))
    screen.sees(HOSTILE, ".leaflet-control-attribution")
    screen.sees("for want of a position: A-3")
    screen.tap("Legend")
    screen.sees("Unknown victims, big voids, level 3 needed")


def test_a_filter_narrows_the_map(screen):
    screen.go("/map")
    assert shown(screen) == ["A-1", "A-2"]
    screen.fill("Code, address or name", "a2")
    expect(screen.page.locator("[data-unplaced]")).to_be_hidden()
    assert shown(screen) == ["A-2"]


def test_a_tap_on_the_map_gives_a_new_worksite_its_position(screen):
    screen.go("worksites/new")
    screen.tap("On the map")
    screen.page.locator("fa-map").scroll_into_view_if_needed()
    screen.page.touchscreen.tap(*screen.on_map(43.6005, 3.9002))
    expect(screen.page.locator("#f-position")).not_to_have_value("")
    picked = [float(part) for part in screen.page.input_value("#f-position").split(",")]
    assert picked == pytest.approx([43.6005, 3.9002], abs=3e-5)
