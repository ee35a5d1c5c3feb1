import pytest
from playwright.sync_api import expect

from support.scene import worksite
from support.tablet import paris

SET_HIDDEN = """(value) => {
  Object.defineProperty(document, "hidden", { value, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""
AWAIT_ANSWER = """(selector) => {
  const part = document.querySelector(selector);
  window.answered = new Promise((resolve) => {
    part.addEventListener("htmx:afterRequest", () => resolve(part.isConnected));
  });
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


@pytest.mark.parametrize(
    ("path", "part", "seconds"), [("devices", "#joining", 10), ("tablets", "#link", 5)]
)
def test_a_timer_swaps_only_what_differs_and_rests_when_hidden(
    clocked, browse, path, part, seconds
):
    screen = browse(clocked)
    page = screen.page
    page.clock.install()
    screen.go(path)

    def survives_a_turn():
        page.evaluate(AWAIT_ANSWER, part)
        page.clock.run_for(seconds * 1000)
        return page.evaluate("window.answered")

    assert survives_a_turn()
    page.locator(f"{part} h2").first.evaluate("heading => heading.append(' of old')")
    assert not survives_a_turn()
    assert survives_a_turn()
    page.evaluate(SET_HIDDEN, True)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.clock.run_for(65_000)
    assert [url for url in asked if url.endswith(f"/{path}")] == []
