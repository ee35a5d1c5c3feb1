"""In Chromium: the bytes of a visit, and what a page asks for while nobody touches it."""

import shutil
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from playwright.sync_api import Page, ViewportSize, sync_playwright

from benchmarks.measuring import Row
from benchmarks.meter import Meter
from benchmarks.servers import Bench

_TABLET: ViewportSize = {"width": 1280, "height": 800}
_WATCH_SECONDS = 32  # longer than the slowest timer of a page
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
        context = browser.new_context(viewport=_TABLET, locale="fr-FR")
        context.set_default_timeout(90_000)
        yield context.new_page()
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
        typical = {
            "a worksite": f"/worksites/{tablet.worksites(10)[1]}",
            "the list": "/worksites",
            "the dashboard": "/command",
        }
        for name, path in typical.items():
            visits = []
            for _visit in range(3):
                page.goto(root + path)
                visits.append(_until_quiet(page, meter))
            yield _traffic(f"Typical page: {name}", *min(visits, key=lambda each: each[1]))


def left_alone(bench: Bench) -> Iterator[Row]:
    """Three pages at once, each behind a meter of its own."""
    tablet, seconds = bench.small, bench.rounds(_WATCH_SECONDS)
    watched = {"Idle list": "worksites", "Idle dashboard": "command", "Hidden dashboard": "command"}
    with ExitStack() as stack:
        meters = {name: stack.enter_context(Meter(tablet.port)) for name in watched}
        context = stack.enter_context(new_page()).context
        # A new browser takes worksite numbers, a change that the pages would rightly follow.
        context.request.post(f"http://127.0.0.1:{tablet.port}{tablet.root}/pack/numbers")
        for name, meter in meters.items():
            page = context.new_page()
            page.goto(f"{meter.url}{tablet.root}/{watched[name]}")
            wait_until_kept(page)
            if name.startswith("Hidden"):
                page.evaluate(_HIDE)
            _until_quiet(page, meter)
        for meter in meters.values():
            meter.take()
        page.wait_for_timeout(seconds * 1000)
        for name, meter in meters.items():
            yield _unprompted(f"{name}, {seconds} s", *meter.take())


def _unprompted(work: str, paths: list[str], size: int) -> Row:
    asked = Counter(path.partition("?")[0].rpartition("/")[2] for path in paths)
    listed = "".join(f", {times} × `/{name}`" for name, times in asked.items())
    if work.startswith("Hidden"):
        return Row(work, f"{size:,} bytes{listed}", "", "no request", not asked)
    return Row(work, f"{size:,} bytes{listed}", "", "polls only", set(asked) == {"version"})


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
