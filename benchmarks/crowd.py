"""Thirty clients that ask what browsers in use ask, all at once, of the large incident."""

import math
import sys
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from random import Random

from benchmarks.keeping import Keeper
from benchmarks.measuring import Client, Failed, Row, ms, timed
from benchmarks.pages import PAGES
from benchmarks.servers import Bench, Tablet

BROWSERS = 30
_MEGABYTES = 150
_KINDS = ("pages", "saves", "polls", "offline updates", "service worker’s checks")
_PATHS = [path for path, _table in PAGES.values()]


class Browser:
    """Every 2 to 6 s it polls, redraws, then opens a page or, one time in four, saves."""

    def __init__(self, tablet: Tablet, worksites: list[str], seed: int) -> None:
        self.client, self.root, self.worksites = Client(tablet.port), tablet.root, worksites
        self.random = Random(seed)
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.saved: list[str] = []
        self.errors: list[str] = []
        self.keeper = Keeper(self.client, self.root)

    def join(self) -> None:
        self._try("first packs", self.keeper.take_pack)
        self._try("first packs", self.keeper.check_the_rest)

    def work(self, until: float) -> None:
        shown = "/worksites"
        while time.monotonic() + (pause := self.random.uniform(2, 6)) < until:
            time.sleep(pause)
            self._get("polls", "/version")
            self._get("pages", shown)
            worksite, saves = self.random.choice(self.worksites), self.random.random() < 0.25
            if saves:
                self._save(worksite)
            path = "/worksites/{worksite}" if saves else self.random.choice(_PATHS)
            self._get("pages", shown := path.format(worksite=worksite))
            self._settle_in(worksite if worksite in shown else None, saves)

    def _settle_in(self, worksite: str | None, saved: bool) -> None:
        """What a page asks for once it has loaded."""
        self._get("polls", "/version")
        self._try("service worker’s checks", self.keeper.check_the_rest)
        if worksite:
            self.keeper.open(worksite)
        if saved or (worksite and worksite not in self.keeper.detailed):
            self._try("offline updates", self.keeper.take_pack)
            self._try("service worker’s checks", self.keeper.check_the_rest)
        else:
            self._get("polls", "/version")
        if not saved:  # a form's answer is not a navigation
            self._try("service worker’s checks", lambda: self.client.get_if_changed("/sw.js"))

    def _save(self, worksite: str) -> None:
        path = f"{self.root}/log/new?worksite={worksite}"
        self._try("saves", lambda: self.saved.append(self.client.save(path, text="Écoute")))

    def _get(self, kind: str, path: str) -> None:
        self._try(kind, lambda: self.client.get(self.root + path))

    def _try(self, kind: str, request: Callable[[], object]) -> None:
        try:
            self.seconds[kind].append(timed(request))
        except Failed as failure:
            self.errors.append(str(failure))


def crowd(bench: Bench) -> Iterator[Row]:
    tablet, length = bench.large, bench.rounds(60)
    tablet.kill()  # so that the peak of memory is this row's
    tablet.open()
    worksites = tablet.worksites(500)
    for path in _PATHS:  # the first of each compiles its templates
        tablet.client.get(tablet.root + path.format(worksite=worksites[0]))
    browsers = [Browser(tablet, worksites, seed) for seed in range(BROWSERS)]
    with ThreadPoolExecutor(BROWSERS) as pool:
        joined = timed(lambda: list(pool.map(Browser.join, browsers)))
        until = time.monotonic() + length
        list(pool.map(lambda browser: browser.work(until), browsers))
    peak = tablet.peak_megabytes()
    tablet.kill()  # what was acknowledged must be in the file without a clean stop
    yield _losses(tablet, browsers, f"{BROWSERS} browsers for {length} s, 5,000 worksites")
    yield Row("… beforehand, all take a whole offline copy at once", ms(joined))
    for kind in _KINDS:
        if seconds := sorted(each for browser in browsers for each in browser.seconds[kind]):
            median, p99 = (seconds[math.ceil(len(seconds) * part) - 1] for part in (0.5, 0.99))
            yield Row(f"… {len(seconds):,} {kind}", f"median {ms(median)}, p99 {ms(p99)}")
    target = f"under {_MEGABYTES} MB"
    yield Row("… the server’s peak memory", f"{peak:.0f} MB", "", target, peak < _MEGABYTES)
    tablet.open()


def _losses(tablet: Tablet, browsers: list[Browser], work: str) -> Row:
    stored = Counter(tablet.column("SELECT submission FROM journal WHERE kind = 'note'"))
    saved = [key for browser in browsers for key in browser.saved]
    lost = sum(stored[key] != 1 for key in saved)
    errors = [error for browser in browsers for error in browser.errors]
    for error in errors[:5]:
        print(error, file=sys.stderr)
    measured = f"{len(errors)} errors; {lost} of {len(saved)} saves lost or doubled"
    return Row(work, measured, "", "no error, nothing lost", bool(saved) and not lost + len(errors))
