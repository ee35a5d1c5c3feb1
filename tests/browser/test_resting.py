from support.scene import worksite

SET_HIDDEN = """(value) => {
  Object.defineProperty(document, "hidden", { value, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


def test_a_hidden_page_asks_nothing_and_catches_up_when_shown(tablet, clocked, browse):
    worksite(tablet)
    screen = browse(clocked)
    page = screen.page
    page.clock.install()
    screen.go("command")
    page.evaluate(SET_HIDDEN, True)
    page.clock.run_for(1000)
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.clock.run_for(125_000)
    assert [url for url in asked if url.endswith(("/command", "/version"))] == []
    with page.expect_response("**/command"):
        page.evaluate(SET_HIDDEN, False)
    screen.settle()
    with page.expect_response("**/command"):
        page.clock.run_for(31_000)
    screen.settle()
