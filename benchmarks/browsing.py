"""In Chromium: the bytes of a visit, and what a page asks for while nobody touches it."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Page, sync_playwright

from benchmarks.measuring import Row
from benchmarks.meter import Meter
from benchmarks.servers import Bench

_WATCH_SECONDS = 16  # longer than the slowest timer of a page
# Headless Chromium never hides a page, so the page is told what it would be told.
_HIDE = """() => {
  Object.defineProperty(document, "hidden", { value: true });
  Object.defineProperty(document, "visibilityState", { value: "hidden" });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


@contextmanager
def new_page() -> Iterator[Page]:
    """In a browser that has never seen the app."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 800}, locale="fr-FR")
        page.set_default_timeout(90_000)
        yield page
        browser.close()


def wait_until_kept(page: Page) -> None:
    page.wait_for_selector("html[data-ready-offline]", state="attached")


def visit(bench: Bench) -> Iterator[Row]:
    tablet = bench.small
    with Meter(tablet.port) as meter, new_page() as page:
        root = meter.url + tablet.root
        page.goto(f"{root}/worksites")
        first = meter.take()
        wait_until_kept(page)
        yield _traffic("First visit, 500 worksites: until the list has loaded", *first)
        yield _traffic("… then, to be ready offline", *_until_quiet(page, meter))
        page.goto(f"{root}/worksites/{tablet.worksites(10)[1]}")
        _until_quiet(page, meter)
        for name, path in (
            ("a worksite", page.url),
            ("the list", f"{root}/worksites"),
            ("the dashboard", f"{root}/command"),
        ):
            page.goto(path)
            yield _traffic(f"Typical page: {name}", *_until_quiet(page, meter))
        yield from _left_alone(page, meter, 5 if bench.quick else _WATCH_SECONDS)


def _left_alone(page: Page, meter: Meter, seconds: int) -> Iterator[Row]:
    page.wait_for_timeout(seconds * 1000)
    paths, size = meter.take()
    others = [path for path in paths if not path.endswith("/version")]
    measured = f"{len(paths) - len(others)} polls, {len(others)} other requests, {size:,} bytes"
    met = bool(paths) and not others
    yield Row(f"Idle dashboard, {seconds} s", measured, "", "no re-render", met)
    page.evaluate(_HIDE)
    _until_quiet(page, meter)
    page.wait_for_timeout(seconds * 1000)
    paths, _size = meter.take()
    yield Row(f"Hidden dashboard, {seconds} s", f"{len(paths)} requests", "", "none", not paths)


def _until_quiet(page: Page, meter: Meter) -> tuple[list[str], int]:
    paths, size = meter.take()
    while True:
        page.wait_for_timeout(700)
        more, added = meter.take()
        if not more and not added:
            return paths, size
        paths, size = paths + more, size + added


def _traffic(work: str, paths: list[str], size: int) -> Row:
    return Row(work, f"{size / 1000:,.0f} kB in {len(paths)} requests")
