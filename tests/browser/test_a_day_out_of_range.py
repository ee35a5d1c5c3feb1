"""A team leader's own phone, joined over HTTPS, through a stopped server and a closed browser."""

import pytest
from playwright.sync_api import expect

from fieldapp.operations import sketches
from support import scene
from support.browser import PHONE, Screen, launch_options

AWAY = ["net::ERR_", "Failed to fetch", "htmx:"]


@pytest.fixture
def phone(playwright, tmp_path):
    """Start the same browser again and again."""
    screens = []

    def launch(url):
        options = launch_options()
        options["args"] = [*options["args"], "--ignore-certificate-errors"]
        context = playwright.chromium.launch_persistent_context(
            tmp_path / "profile", viewport=PHONE, locale="en-GB", has_touch=True, **options
        )
        screens.append(Screen(context, url))
        screens[-1].allowed += AWAY
        return screens[-1]

    yield launch
    for screen in screens:
        screen.context.close()
        screen.check()


@pytest.mark.parametrize("first_replies", ["arrive", "are lost"])
def test_each_thing_is_found_exactly_once(tablet, tmp_path, serve, browse, phone, first_replies):
    scene.sector(tablet, "A")
    server = serve(tmp_path / "data", "--lan", "--host", "127.0.0.1")
    desk = browse(server)
    desk.go("devices")
    desk.tap("Invite", "#leader")
    screen = phone(server.secure_url)
    screen.go(f"/join?code={desk.page.locator('.short-code').inner_text()}")
    desk.page.close()
    screen.page.locator("[name=person]").fill("Lt Roux")
    screen.tap(screen.page.locator("button.primary"))
    expect(screen.page.locator("html[data-ready-offline]")).to_be_attached()
    server.kill()

    screen.go("/")
    screen.tap("New worksite")
    screen.tap("Create and classify")
    screen.page.locator("[name=confirmed_live]").fill("2")
    screen.tap("Level 3 (rapid)")
    screen.tap("Save")
    screen.tap("Place the V")
    screen.tap("New sketch")
    expect(screen.page.locator("fa-sketch[data-ready]")).to_have_count(1)
    screen.drag((100, 300), (250, 400))
    screen.sees("5 waiting", "#outbox")
    screen.context.close()

    screen, lost = phone(server.secure_url), set()
    screen.go("/")
    screen.sees("A-501", "main")
    if first_replies == "are lost":
        screen.page.expose_function("isFirst", lambda key: key not in lost and not lost.add(key))
        screen.page.evaluate(
            """() => {
                const send = window.fetch;
                window.fetch = async (address, options) => {
                    const reply = await send(address, options);
                    const key = options?.body?.get?.("_key");
                    if (key && await isFirst(key)) throw new TypeError("Failed to fetch");
                    return reply;
                };
            }"""
        )
    server.start()
    screen.sees("All saved", "#outbox")

    assert bool(lost) == (first_replies == "are lost")
    [site] = tablet.ask(lambda state: state.find("worksite"))
    assert [site[key] for key in ("code", "letter", "trapped")] == ["A-501", "A", 2]
    assert site["author"].startswith("Lt Roux")
    assert len(site["statements"]) == 1
    assert [m["people"] for m in tablet.ask(lambda state: state.find("mark"))] == [2]
    assert [len(sketches.shapes(each)) for each in tablet.ask(sketches.of, site["id"])] == [1]
