"""The map of 5,000 worksites: serving it, and drawing it on a slow processor."""

import gzip
import json
import statistics
from collections.abc import Iterator

from benchmarks import demos
from benchmarks.browsing import new_page, wait_until_kept
from benchmarks.measuring import Failed, Row, in_turns, ms, timed
from benchmarks.servers import Bench

_FASTER, _SLOWED, _USABLE_SECONDS = 30, 4, 2
# Milliseconds from the navigation to the frame after the map says that it is ready.
_STOPWATCH = """window.usable = new Promise((resolve) => {
  new MutationObserver(() => {
    if (!document.querySelector("fa-map[data-ready]")) return;
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
  }).observe(document, { subtree: true, attributeFilter: ["data-ready"] });
})"""


def serving(bench: Bench) -> Iterator[Row]:
    tablet, baselines = bench.large, bench.baselines
    paths = [f"{tablet.root}/map{part}" for part in ("", "/folium.js", "/features")]

    def ours() -> list[bytes]:
        return [tablet.client.get(path) for path in paths]

    _require_every_worksite(ours()[-1])
    trials = {
        "save": lambda: timed(tablet.add_note),  # so that nothing is remembered
        "ours": lambda: timed(ours),
        "markers": lambda: timed(lambda: baselines.client.get("/markers")),
    }
    found = in_turns(trials, bench.rounds(9), 1)
    gain = found["markers"] / found["ours"]
    yield Row(
        "Map page and features, 5,000 worksites",
        f"{ms(found['ours'])} ({gain:.0f} times faster)",
        f"One Folium marker each: {ms(found['markers'])}",
        f"{_FASTER} times faster",
        gain >= _FASTER,
    )


def drawing(bench: Bench) -> Iterator[Row]:
    root = f"http://127.0.0.1:{bench.large.port}{bench.large.root}"
    with new_page() as page:
        page.goto(f"{root}/worksites")
        wait_until_kept(page)
        page.add_init_script(_STOPWATCH)
        devtools = page.context.new_cdp_session(page)
        devtools.send("Emulation.setCPUThrottlingRate", {"rate": _SLOWED})
        seconds = []
        for _round in range(bench.rounds(5)):
            page.goto(f"{root}/map", wait_until="commit")
            page.wait_for_selector("fa-map[data-ready]")
            seconds.append(page.evaluate("window.usable") / 1000)
            page.wait_for_timeout(500)
    median = statistics.median(seconds)
    work = f"Map usable in Chromium, processor slowed {_SLOWED} times"
    measured = f"{ms(median)} (first opening {ms(seconds[0])})"
    yield Row(work, measured, "", f"within {_USABLE_SECONDS} s", median <= _USABLE_SECONDS)


def _require_every_worksite(body: bytes) -> None:
    features = json.loads(body if body.startswith(b"{") else gzip.decompress(body))
    if (sent := len(features["worksites"])) < demos.WORKSITES["large"]:
        raise Failed(f"The map was sent only {sent} worksites")
