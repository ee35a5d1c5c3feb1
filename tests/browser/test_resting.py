from playwright.sync_api import expect

from support.scene import worksite
from support.tablet import paris

SET_HIDDEN = """(value) => {
  Object.defineProperty(document, "hidden", { value, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


def test_a_hidden_page_asks_nothing_and_catches_up_when_shown(tablet, clocked, browse):
    worksite(tablet)
    tablet.clock.set("08:59")  # the chart moves on at the hour
    screen = browse(clocked)
    page = screen.page
    page.clock.install()
    screen.go("command")
    page.evaluate(SET_HIDDEN, True)
    page.clock.run_for(1000)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    tablet.clock.set("09:01")
    page.clock.run_for(125_000)
    assert [url for url in asked if url.endswith(("/command", "/version"))] == []
    with page.expect_response("**/command"):
        page.evaluate(SET_HIDDEN, False)
        page.clock.run_for(1000)
    screen.sees("1 h 01", ".bearings")
    expect(page.locator("fa-alarm")).to_have_attribute("data-at", str(paris("10:00")))
