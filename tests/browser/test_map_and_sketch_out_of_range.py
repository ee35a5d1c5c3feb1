import json

import pytest
from playwright.sync_api import expect

from fieldapp.doctrine import sketch_figures
from fieldapp.doctrine.marking import ARROWS, Line, VictimMark
from fieldapp.maps import basemaps
from fieldapp.operations import layers, sketches
from support import scene
from support.browser import PHONE

CALL = """async ([module, name, ...given]) => {
    const from = new URL(module, document.querySelector("script[type=module]").src);
    return (await import(from))[name](...given);
}"""
AT = [43.61, 3.93]
STREET = {"type": "LineString", "coordinates": [[3.929, 43.6102], [3.931, 43.6102]]}


@pytest.fixture
def site(tablet):
    site = scene.worksite(tablet, scene.sector(tablet), name="<b>École", position=AT)
    scene.location(tablet, site, live=2)
    return site


def prepared(browse, server, path="worksites"):
    screen = browse(server, PHONE, service_workers="allow")
    # A part of the page may be redrawing when the server is killed.
    screen.allowed += ["Failed to load resource", "htmx:afterRequest", "htmx:sendError"]
    screen.go(path)
    expect(screen.page.locator("html[data-ready-offline]")).to_have_count(1)
    return screen, screen.page.locator("#app").get_attribute("data-incident")


def stroke(screen):
    expect(screen.page.locator("fa-sketch[data-ready]")).to_have_count(1)
    screen.drag((100, 300), (200, 350))
    screen.sees("Waiting to be sent", ".sketch-state")


def test_a_map_never_opened_shows_what_was_last_known(tablet, site, serve, browse):
    street = {"type": "Feature", "properties": {"name": "Rue Haute"}, "geometry": STREET}
    tablet.do(layers.add, "Streets", [street], None)
    server = serve()
    screen, home = prepared(browse, server)
    server.kill()

    screen.go("/map")
    screen.sees("Out of range. Map as of", "[data-age]")
    names = "async ({ view }) => (await view.loaded, view.overlay.names.map((each) => each.text))"
    assert screen.page.locator("fa-map").evaluate(names) == ["Rue Haute"]
    screen.page.touchscreen.tap(*screen.on_map(*AT))
    screen.sees("<b>École", ".map-card")
    screen.sees("Alive, still trapped · 2", ".map-card")
    expect(screen.page.locator(".map-card a")).to_have_attribute("href", f"{home}worksites/{site}")

    server.start()
    expect(screen.page.locator("[data-age]")).to_be_hidden()
    expect(screen.page.locator(".filters")).to_be_visible()


def test_tiles_once_seen_are_kept_up_to_a_limit(tablet, serve, browse, shared):
    basemaps.add(tablet.folder, shared / "samples/tiles/raster-geography-class.mbtiles", "World")
    server = serve()
    screen, _home = prepared(browse, server)
    tile = f"/basemaps/{basemaps.listing(tablet.folder)[0].id}/0/0/0"
    crowd = """async () => {
        const cache = await caches.open("tiles");
        await Promise.all([...Array(1500).keys()].map((n) => cache.put(`/${n}`, new Response())));
    }"""
    screen.page.evaluate(crowd)
    size = "async (url) => (await (await fetch(url, { cache: 'no-store' })).blob()).size"
    seen = screen.page.evaluate(size, tile)
    server.kill()
    count = "async () => (await (await caches.open('tiles')).keys()).length"
    for _attempt in range(100):
        if screen.page.evaluate(count) < 1500:
            break
        screen.page.wait_for_timeout(100)
    assert screen.page.evaluate(count) < 1500
    assert screen.page.evaluate(size, tile) == seen > 1000


def test_sketches_are_opened_started_and_drawn_with_no_server(tablet, site, serve, browse):
    old = tablet.do(sketches.create, site, "North face")
    line = {"type": "line", "points": [[0, 0], [500, 500]], "colour": "red", "z": 1}
    tablet.do(sketches.draw, old, {"a" * 16: line})
    server = serve()
    screen, home = prepared(browse, server)
    server.kill()

    screen.go(f"{home}sketches/{old}")
    screen.sees("North face", "h1")
    stroke(screen)
    screen.page.reload()
    expect(screen.page.locator(".shapes > g")).to_have_count(2)
    screen.go(f"{home}sketches/{'0' * 32}")
    screen.sees("no copy of this sketch")

    screen.go(screen.page.evaluate(CALL, ["offline/sketching.js", "startSketch", home[3:-1], site]))
    stroke(screen)
    screen.tap("Symbols")
    screen.tap("V1")
    screen.page.touchscreen.tap(180, 400)
    expect(screen.page.locator(".shapes")).to_contain_text("L-2")
    server.start()
    screen.sees("Saved", ".sketch-state")
    expect(screen.page.locator(".shapes > g")).to_have_count(2)
    assert [len(sketches.shapes(each)) for each in tablet.ask(sketches.of, site)] == [2, 2]


def test_the_browser_draws_the_same_v_as_the_server(tablet, serve, browse):
    screen = browse(serve())
    screen.go("worksites")
    lines = [Line("D", 1), *(Line("L", n, True) for n in (6, 5, 4, 3, 2)), Line("L", 1)]

    def rounded(figure):
        return json.loads(json.dumps(figure), parse_float=lambda text: round(float(text), 6))

    for count, arrow in enumerate([None, *ARROWS]):
        told = [{"text": line.text, "struck": line.struck} for line in lines[:count]]
        drawn = screen.page.evaluate(CALL, ["sketch/victim.js", "victimFigure", "V1", told, arrow])
        expected = sketch_figures.victim("V1", VictimMark(lines[:count]), arrow)
        assert rounded(drawn) == rounded(expected)
