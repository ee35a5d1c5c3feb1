"""Processor time and peak memory of `fieldapp import`, start-up included."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measuring import Failed, Row
from benchmarks.servers import Bench
from fieldapp.exchange.adders.teams import TEAM_LIMIT

SIZES = (5_000, 50_000)
# The child tells its own peak: `ru_maxrss` would start from the size of this process.
PROGRAM = """
import atexit, pathlib
atexit.register(lambda: print(pathlib.Path("/proc/self/status").read_text()))
from fieldapp.cli import main
main()
"""


def places(rows: int) -> str:
    lines = (f"Bâtiment {n};{43 + n // 250 / 1e4:.4f};{3 + n % 250 / 1e4:.4f}" for n in range(rows))
    return "\n".join(("nom;latitude;longitude", *lines))


def victims(rows: int) -> str:
    lines = (f"A-{n % 100 + 1};Personne {n};UR;{n % 90};14h05" for n in range(rows))
    return "\n".join(("chantier;nom;catégorie;âge;heure", *lines))


def teams(rows: int) -> str:
    lines = (f"USAR {n};Chef {n};lourde;{n % 60 + 1}" for n in range(rows))
    return "\n".join(("équipe;chef;classe;effectif", *lines))


def addresses(rows: int) -> str:
    lines = (
        f"{n % 25 + 1};Rue {n // 25};34000;Montpellier;{43 + n // 250 / 1e3:.3f};3.{n % 250:03}"
        for n in range(rows)
    )
    return "\n".join(("numero;nom_voie;code_postal;nom_commune;lat;lon", *lines))


TABLES = {
    "worksites": (places, SIZES),
    "victims": (victims, SIZES),
    "teams": (teams, (TEAM_LIMIT // 10, TEAM_LIMIT)),
    "layer": (places, SIZES),
    "addresses": (addresses, SIZES),
}


def run(folder: str, *arguments: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    command, before = [sys.executable, "-c", PROGRAM, *arguments, "--data", folder], os.times()
    child = subprocess.run(command, capture_output=True, check=False)
    after, peak = os.times(), re.search(rb"VmHWM:\s*(\d+)", child.stdout)
    if child.returncode or not peak:
        raise Failed(f"fieldapp {' '.join(arguments)}")
    user = after.children_user - before.children_user
    return user + after.children_system - before.children_system, int(peak[1]) * 1024 / 1e6


def measure(kind: str, rows: int) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "rows.csv")
        run(folder, "new", "Benchmark")
        if kind == "victims":
            file.write_text(places(100), "utf-8")
            run(folder, "import", str(file), "--as", "worksites", "--sector", "A")
        file.write_text(TABLES[kind][0](rows), "utf-8")
        costs = [run(folder, "import", str(file), "--as", kind) for _attempt in range(2)]
    first, again = (f"{seconds:.1f} s, {megabytes:.0f} MB" for seconds, megabytes in costs)
    return Row(f"Importing {rows:,} rows as {kind}", f"{first}; again: {again}")


def imports(bench: Bench) -> Iterator[Row]:
    for kind, (_table, sizes) in TABLES.items():
        for rows in (500,) if bench.quick else sizes:
            yield measure(kind, rows)
