"""What fingers, a stopped server and a second screen do to the pages."""

import pytest
from playwright.sync_api import expect

from fieldapp.operations import log, victims, worksites
from support import scene


@pytest.fixture
def site(tablet):
    tablet.clock.set("2020-01-01 08:00")
    return tablet.do(worksites.create, {"position": [43.6, 3.9]})


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


@pytest.mark.parametrize("pause", [0, 200])
def test_a_double_tap_makes_one_mark(tablet, site, serve, browse, pause):
    tablet.do(victims.add_location, site, {"live": 1})
    screen = browse(serve())
    screen.go(f"worksites/{site}")
    screen.page.mouse.move(*centre(screen.page.get_by_role("button", name="Alive", exact=True)))
    screen.page.mouse.down()
    screen.page.mouse.up()
    screen.page.wait_for_timeout(pause)
    screen.page.mouse.down()
    screen.page.mouse.up()
    screen.sees("1 live victim confirmed", "#toast")
    screen.settle()
    assert scene.read(tablet, site, "trapped") == 2


def test_a_slip_is_undone_from_its_confirmation(tablet, site, serve, browse):
    tablet.do(victims.add_location, site, {"live": 1})
    screen = browse(serve())
    screen.go(f"worksites/{site}")
    screen.tap("One extracted alive")
    screen.tap("Undo")
    expect(screen.page.locator(".location img")).to_have_attribute("alt", "V L-1")
    assert scene.read(tablet, site, "trapped", "rescued") == (1, 0)


def test_a_refused_tap_says_why_and_leaves_the_page(tablet, site, serve, browse):
    tablet.do(victims.add_location, site, {"live": 1})
    screen = browse(serve())
    screen.go(f"worksites/{site}")
    screen.tap("Close the worksite")
    screen.sees("1 live victim is still trapped", "#toast")
    assert screen.page.url.endswith(site)
    expect(screen.page.locator("h1")).to_have_text("Worksite 1")


def test_a_count_and_a_choice_can_go_back_to_unknown(tablet, site, serve, browse):
    screen = browse(serve())
    screen.go(f"worksites/{site}/classify")
    count = screen.page.locator("#f-confirmed_live")
    for button, expected in (("more", "1"), ("less", "0"), ("less", "")):
        screen.tap(f"Confirmed alive: one {button}")
        expect(count).to_have_value(expected)
    screen.tap("Big voids")
    screen.tap("Level 3 (rapid)")
    expect(screen.page.locator(".verdict .badge")).to_have_text("C")
    screen.tap("Big voids")
    screen.sees("Still needed: the size of the voids", ".verdict")


def test_a_save_that_fails_says_so_and_keeps_the_text(tablet, serve, browse):
    server = serve()
    screen = browse(server)
    screen.allowed += ["ERR_CONNECTION_REFUSED", "htmx:"]
    screen.go("log/new")
    screen.fill("What happened?", "Réplique ressentie")
    server.kill()
    screen.tap("Save")
    screen.sees("fieldapp is not answering")
    server.start()
    screen.sees("Réplique ressentie", "#results")
    assert [line["text"] for line in tablet.ask(log.lines)].count("Réplique ressentie") == 1


def test_a_time_is_set_back_with_two_taps(tablet, serve, browse):
    screen = browse(serve(), timezone_id="America/Montreal")
    screen.go("log/new")
    screen.fill("What happened?", "Plus tôt")
    for name in ("Now. Earlier?", "−30 min", "Save"):
        screen.tap(name)
    [note] = [line for line in tablet.ask(log.lines) if line["text"] == "Plus tôt"]
    assert 30 * 60 <= note["written_at"] - note["at"] < 33 * 60


def test_the_list_follows_a_search_and_what_others_do(tablet, site, serve, browse):
    tablet.do(worksites.create, {"address": "Rue de l’Église"})
    screen = browse(serve())
    screen.go("/worksites")
    screen.fill("Code, address or name", "EGLISE")
    expect(screen.page.locator(".worksite .code")).to_have_text(["2"])
    tablet.do(worksites.create, {"address": "Place de l’église"})
    expect(screen.page.locator(".worksite .code")).to_have_text(["2", "3"])
    screen.tap(screen.page.locator(".worksite").first)
    screen.page.go_back()
    expect(screen.page.locator(".tabs")).to_be_visible()
    expect(screen.page.locator(".worksite .code")).to_have_text(["2", "3"])


def test_a_report_follows_its_period_and_takes_more_contacts(tablet, site, serve, browse):
    spot = tablet.do(victims.add_location, site, {"live": 1})
    tablet.do(victims.mark, spot, "extracted", at="2020-01-01 09:00")
    screen = browse(serve())
    screen.go(f"reports/worksite/{site}")
    expect(screen.page.locator("#v-rescued .value")).to_have_text("1")
    screen.fill("End date and time", "2020-01-01T09:00")
    expect(screen.page.locator("#v-rescued .value")).to_have_text("0")
    screen.fill("Name", "Le gardien")
    screen.tap("Add a line")
    screen.page.locator("[name='contacts.1.name']").fill("La maire")
    screen.tap("Issue the report")
    expect(screen.page.locator("[data-label=Name]")).to_have_text(["Le gardien", "La maire"])
