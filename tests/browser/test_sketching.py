import pytest
from playwright.sync_api import expect

from fieldapp.operations import sketches, victims
from support import scene
from support.browser import PHONE

HOSTILE = "<img src=x>'\"{{6*7}}${a}&lt;"


@pytest.fixture
def site(tablet):
    return scene.worksite(tablet, scene.sector(tablet))


def start(browse, server, site, **options):
    screen = browse(server, **options)
    screen.go(f"worksites/{site}")
    screen.tap("New sketch")
    return screen


def at(screen, x, y):
    """Where a point of the whole sheet, 1000 units wide and centred, is on the screen."""
    box = screen.page.locator(".sketch-sheet").bounding_box()
    scale = min(box["width"], box["height"]) / 1000
    middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    return middle[0] + (x - 500) * scale, middle[1] + (y - 500) * scale


def draw(screen, *points):
    screen.drag(*(at(screen, *point) for point in points))


def fingers(screen, *moments):
    touch = screen.context.new_cdp_session(screen.page)
    for index, points in enumerate([*moments, []]):
        kind = "touchEnd" if not points else "touchMove" if index else "touchStart"
        spots = [dict(zip("xy", at(screen, *point), strict=True)) for point in points]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": spots})


def saved(screen, tablet, site):
    screen.sees("Saved", ".sketch-state")
    return list(sketches.shapes(tablet.ask(sketches.of, site)[0]).values())


def shown(screen):
    return screen.page.locator(".shapes > g")


def test_a_sketch_drawn_by_touch_reopens_and_its_v_follows_an_extraction(
    tablet, site, serve, browse
):
    location = scene.location(tablet, site, live=2)
    screen = start(browse, serve(), site, size=PHONE)
    draw(screen, (100, 100), (200, 150), (300, 100))
    for tool, y in (("Straight", 250), ("Frame", 400), ("Arrow", 550)):
        screen.tap(tool)
        draw(screen, (100, y), (300, y + 50))
    screen.tap("Text")
    draw(screen, (500, 750))
    screen.fill("Text to write", HOSTILE)
    screen.tap("Write")
    for name, spot in (("Cracked walls", (600, 150)), ("V1", (500, 400)), ("V1", (800, 995))):
        screen.tap("Symbols")
        screen.tap(name, ".sketch-palette")
        draw(screen, spot)
    draw(screen, (600, 150), (800, 200))
    screen.tap("Turn")
    screen.tap("Eraser")
    draw(screen, (200, 210), (200, 380))
    expect(shown(screen)).to_have_count(5)
    for button in ("Undo", "Undo", "Redo"):
        screen.tap(button)

    shapes = saved(screen, tablet, site)
    box, (text, cracked, v) = shapes[2], shapes[4:]
    assert [each["type"] for each in shapes[:5]] == ["free", "line", "box", "arrow", "text"]
    assert [*box["points"][0], *box["points"][1]] == pytest.approx([100, 400, 300, 450], abs=3)
    assert (text["text"], cracked["figure"], cracked["angle"]) == (HOSTILE, "cracked", 45)
    assert cracked["points"][0] == pytest.approx([800, 200], abs=3)
    assert v["figure"] == f"location:{location}"

    screen.tap("Back")
    screen.tap("Sketch 1")
    expect(shown(screen)).to_have_count(7)
    texts = screen.page.locator(".shapes text")
    expect(texts).to_have_text([HOSTILE, "V1", "L-2"])
    tablet.do(victims.mark, location, "extracted")
    expect(texts).to_have_text([HOSTILE, "V1", "L-2", "L-1"])
    last = texts.last.bounding_box()
    assert last["y"] + last["height"] / 2 < at(screen, 0, 990)[1]

    # Twice as close about the middle: what was at 700 on the screen is now 600 on the sheet.
    fingers(screen, [(400, 500), (600, 500)], [(350, 500), (650, 500)], [(300, 500), (700, 500)])
    screen.tap("Straight")
    draw(screen, (500, 500), (700, 700))
    expect(shown(screen)).to_have_count(8)
    assert saved(screen, tablet, site)[7]["points"][1] == pytest.approx([600, 600], abs=4)


def test_strokes_made_while_the_server_is_away_outlive_the_tab(tablet, site, serve, browse):
    server = serve()
    screen = start(browse, server, site)
    screen.allowed.append("net::ERR_")
    screen.tap("Straight")
    expect(screen.page.locator(".sketch-away")).to_be_hidden()
    server.kill()
    draw(screen, (100, 100), (300, 100))
    draw(screen, (100, 300), (300, 300))
    screen.tap("Undo")
    draw(screen, (100, 500), (300, 500))
    screen.sees("Waiting to be sent", ".sketch-state")
    screen.sees("counts may be old", ".sketch-notes")
    screen.page.close()

    server.start()
    screen.page = screen.context.new_page()
    screen.go(f"worksites/{site}")
    expect(screen.page.locator("fa-sketch-unsent")).to_be_hidden()
    screen.tap("Sketch 1")
    heights = [each["points"][0][1] for each in saved(screen, tablet, site)]
    assert heights == pytest.approx([100, 500], abs=3)
    expect(shown(screen)).to_have_count(2)
