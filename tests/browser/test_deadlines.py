from playwright.sync_api import expect

from fieldapp.operations import work
from support import scene
from support.browser import PHONE
from support.clocked import catch_up


def test_a_deadline_warns_on_the_map_and_leads_to_its_message(tablet, clocked, browse):
    site, team = scene.worksite(tablet, scene.sector(tablet)), scene.team(tablet)
    screen = browse(clocked, PHONE)
    strip = screen.page.locator("fa-due-strip")

    def at(time):
        tablet.clock.set(time)
        catch_up(screen)

    screen.go("map")
    expect(strip).to_have_count(0)
    tablet.do(work.assign, site, team, 3)
    at("08:01")
    screen.sees("A-1 · Ambiance in 4 min", "fa-due-strip")
    screen.tap(strip.locator(".first"))
    screen.tap("Mark as sent")
    expect(strip).to_be_hidden()

    screen.go("command")
    at("08:10")
    screen.sees("10 min", ".bearings")
    expect(screen.page.locator("#situation fa-due")).to_have_count(0)
    at("08:15")
    screen.sees("in 5 min", "#situation fa-due")

    screen.go("teams")
    asked = []
    screen.page.on("request", lambda request: asked.append(request.url))
    at("08:16")
    expect(strip).to_be_visible()
    screen.sees("A-1 · Renseignement in 4 min", "fa-due-strip")
    at("09:27")
    screen.sees("1 h 07 late", "fa-due-strip")
    screen.sees("On task 1 h 27 Since last contact 1 h 26", ".timers")
    assert [url for url in asked if not url.endswith("/version")] == []

    screen.tap("Contact made")
    screen.sees("Since last contact 0 min", ".timers")
    screen.tap("Statuses")
    screen.tap("On scene")
    screen.sees("SGP-1: status 2 (On scene).", "#toast")
    screen.sees("1 overdue 1 due soon", "fa-due-strip .all")
    screen.tap(strip.locator(".first"))
    screen.tap("Mark as sent")
    screen.go(f"worksites/{site}")
    screen.sees("Renseignement sent at 09:27, 1 h 07 late.")
