"""The map, with no basemap and no network."""

import pytest
from playwright.sync_api import expect

from fieldapp.doctrine.measures import area
from fieldapp.operations import classification, layers, places, sectors, worksites
from support import scene

HOSTILE = "{{6*7}} porte {#3 ${alert(1)} <img src=x onerror=alert(1)>"
SQUARE = [[[3.899, 43.599], [3.902, 43.599], [3.902, 43.602], [3.899, 43.602], [3.899, 43.599]]]
ME = {"latitude": 43.599, "longitude": 3.9, "accuracy": 12}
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
    tablet.do(places.add, "hazard", {"type": "Point", "coordinates": [3.9, 43.6008]}, HOSTILE)
    screen = browse(serve(), permissions=["geolocation"], geolocation=ME)
    screen.page.add_init_script(WRITTEN)
    return screen


def shown(screen):
    return screen.page.evaluate(
        "document.querySelector('fa-map').view.overlay.shown.map(each => each.worksite.code)"
    )


def test_names_show_as_typed_and_what_has_no_position_is_named(screen):
    screen.go("/map")
    assert {"A-1", "A-2", HOSTILE, f"A · {HOSTILE}"} <= set(screen.page.evaluate("[...written]"))
    screen.page.touchscreen.tap(*screen.on_map(43.6008, 3.9))
    screen.sees(f"Hazard · {HOSTILE}", ".map-card")
    screen.tap("Close")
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


def test_the_map_gives_the_way_and_shows_changes_where_it_stands(tablet, screen):
    screen.go("/map")
    screen.page.touchscreen.tap(*screen.on_map(43.6, 3.9))
    screen.tap("Distance and bearing")
    # A thousandth of a degree of latitude is 111 m, and the worksite is due north.
    screen.sees("111 m from me, bearing 0°", ".map-card")
    screen.sees("to within 12 m")
    before = screen.on_map(43.6, 3.9)
    tablet.do(worksites.create, {"position": [43.6003, 3.9008]})
    screen.page.locator("fa-map").evaluate(
        "map => new Promise(drawn => map.addEventListener('fa:drawn', () => drawn()))"
    )
    assert (sorted(shown(screen)), screen.on_map(43.6, 3.9)) == (["1", "A-1", "A-2"], before)


def test_a_sector_is_drawn_and_adjusted_by_finger(tablet, screen):
    sector = scene.sector(tablet, "B")
    page = screen.page
    screen.go("/map")
    screen.tap("Place")
    screen.tap("B", ".drawer[open]")
    for corner in ((43.6, 3.9), (43.6, 3.901), (43.6009, 3.9), (43.6009, 3.901)):
        page.touchscreen.tap(*screen.on_map(*corner))
    screen.sees("crosses itself", ".trace-bar")
    screen.tap("Undo")
    screen.tap("Undo")
    for corner in ((43.6009, 3.901), (43.6009, 3.9), (43.6, 3.9)):
        page.touchscreen.tap(*screen.on_map(*corner))
    screen.sees("m²", ".trace-bar")
    screen.tap("Save")
    # 100 m by 80.7 m.
    assert area(tablet.get("sector", sector)["outline"]) == pytest.approx(8070, rel=0.03)

    screen.go(f"map/sectors/{sector}/limits")
    start, end = screen.on_map(43.6009, 3.9), screen.on_map(43.60045, 3.9)
    screen.drag(start, end)
    screen.tap("Save")
    assert area(tablet.get("sector", sector)["outline"]) == pytest.approx(6050, rel=0.04)


def test_a_worksite_is_moved_and_a_post_placed(tablet, screen):
    screen.go("/map")
    screen.page.touchscreen.tap(*screen.on_map(43.6, 3.9))
    screen.tap("Move")
    screen.page.touchscreen.tap(*screen.on_map(43.6001, 3.9003))
    screen.tap("Save")
    [moved] = tablet.ask(lambda state: state.find("worksite", code="A-1"))
    assert moved["position"] == pytest.approx([43.6001, 3.9003], abs=1e-5)
    screen.tap("Place")
    screen.tap("Helipad")
    screen.page.touchscreen.tap(*screen.on_map(43.6, 3.9))
    screen.tap("Save")
    screen.sees("Placed on the map: Helipad.", "#toast")
    screen.page.touchscreen.tap(*screen.on_map(43.6, 3.9))
    screen.tap("Take off the map")
    assert [each["type"] for each in tablet.ask(places.every)] == ["hazard"]
