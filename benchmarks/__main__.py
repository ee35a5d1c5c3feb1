"""Measure each target and print a Markdown table. Linux only."""

import os
import platform
import re
import signal
import sqlite3
import tempfile
import time
from pathlib import Path

import click

from benchmarks import browsing, crowd, imports, maps, pages, starting, writing
from benchmarks.measuring import Failed, Row
from benchmarks.servers import Bench

# In the order of the run. Those that change worksites or turn sharing on come last.
USUAL = {
    "pages": pages.main_pages,
    "report": pages.sector_report,
    "map": maps.serving,
    "drawing": maps.drawing,
    "visit": browsing.visit,
    "idle": browsing.left_alone,
    "start": starting.start,
    "save": writing.saves,
    "crowd": crowd.crowd,
    "sync": writing.syncing,
}
EVERY = USUAL | {"imports": imports.imports}


@click.command(help=__doc__)
@click.option("--keep", type=click.Path(path_type=Path), help="Keep the demos here, for reuse.")
@click.option("--only", type=click.Choice(list(EVERY)), multiple=True, help="May be repeated.")
@click.option("--quick", is_flag=True, help="Fewer rounds: a trial, not a result.")
def main(keep: Path | None, only: tuple[str, ...], quick: bool) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the servers are stopped
    started, failures = time.monotonic(), 0
    click.echo(f"{_machine()}{' A quick trial.' if quick else ''}\n")
    click.echo("| Work | Measured | Baseline | Target | Result |\n|---|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory(prefix="run-", dir=_made(keep)) as scratch,
        Bench((keep or Path(scratch, "demos")).resolve(), Path(scratch).resolve(), quick) as bench,
    ):
        for name in filter((only or USUAL).__contains__, EVERY):
            try:
                for row in EVERY[name](bench):
                    click.echo(row)
            except Failed as failure:
                failures += 1
                click.echo(Row(name, f"Not measured. {failure}", met=False))
    click.echo(f"\nThe run took {time.monotonic() - started:.0f} s.", err=True)
    raise SystemExit(bool(failures))


def _made(folder: Path | None) -> Path | None:
    if folder:
        folder.mkdir(parents=True, exist_ok=True)
    return folder


def _machine() -> str:
    models = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{models[0] if models else platform.machine()}, {len(os.sched_getaffinity(0))} cores,"
        f" {memory:.0f} GB, Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}."
        f" Load at the start: {os.getloadavg()[0]:.1f}."
    )


if __name__ == "__main__":
    main()
