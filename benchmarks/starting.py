"""From launching the server to having read the worksite list of the large incident."""

import subprocess
import sys
from collections.abc import Iterator

from benchmarks.measuring import Row, at_most, in_turns, timed
from benchmarks.servers import Bench


def start(bench: Bench) -> Iterator[Row]:
    tablet = bench.large

    def ours() -> float:
        tablet.kill()
        seconds = timed(tablet.open)
        tablet.settle()
        return seconds

    def imports() -> None:
        subprocess.run([sys.executable, "-c", "import flask, folium"], check=True)

    found = in_turns({"ours": ours, "imports": lambda: timed(imports)}, bench.rounds(5), 1)
    work = "Start to first page, 5,000 worksites"
    yield at_most(2, work, found["ours"], "`import flask, folium`", found["imports"])
