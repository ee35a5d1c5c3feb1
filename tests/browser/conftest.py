import pytest
from playwright.sync_api import sync_playwright

from support.browser import TABLET, Screen, launch_options
from support.clocked import Clocked


# Not for the whole session: while Playwright lives, its thread can run no other asyncio loop.
@pytest.fixture(scope="package")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="package")
def chromium(playwright):
    browser = playwright.chromium.launch(**launch_options())
    yield browser
    browser.close()


@pytest.fixture
def clocked(tablet):
    server = Clocked(tablet)
    yield server
    server.stop()


@pytest.fixture
def browse(chromium, serve, request):
    """Open a browser of its own on a server."""
    if "clocked" in request.fixturenames:
        request.getfixturevalue("clocked")  # so that it stops after the browsers close
    screens = []

    def open_screen(server, size=TABLET, locale="en-GB", **options):
        options.setdefault("service_workers", "block")
        context = chromium.new_context(viewport=size, has_touch=True, locale=locale, **options)
        screens.append(Screen(context, server.url))
        return screens[-1]

    yield open_screen
    for screen in screens:
        screen.context.close()
    for screen in screens:
        screen.check()
