"""Time and memory of `fieldapp import` at 5,000 and 50,000 rows: `python benchmarks/imports.py`.

Each figure is the processor time and peak memory of one command, start-up included. Unix only.
Name kinds as arguments to measure only those.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

SIZES = (5_000, 50_000)
COMMAND = (sys.executable, "-c", "from fieldapp.cli import main; main()")


def places(rows: int) -> str:
    lines = (f"Bâtiment {n};{43 + n // 250 / 1e4:.4f};{3 + n % 250 / 1e4:.4f}" for n in range(rows))
    return "\n".join(("nom;latitude;longitude", *lines))


def victims(rows: int) -> str:
    lines = (f"A-{n % 100 + 1};Personne {n};UR;{n % 90};14h05" for n in range(rows))
    return "\n".join(("chantier;nom;catégorie;âge;heure", *lines))


def run(folder: str, *arguments: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    command = [*COMMAND, *arguments, "--data", folder]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _pid, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"Failed: fieldapp {' '.join(arguments)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure(kind: str, rows: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "rows.csv")
        run(folder, "new", "Benchmark")
        if kind == "victims":
            file.write_text(places(100), "utf-8")
            run(folder, "import", str(file), "--as", "worksites", "--sector", "A")
        file.write_text(victims(rows) if kind == "victims" else places(rows), "utf-8")
        for attempt in ("first", "again"):
            seconds, megabytes = run(folder, "import", str(file), "--as", kind)
            print(f"{kind:10}{rows:7} {attempt} {seconds:6.1f} s {megabytes:5.0f} MB", flush=True)


if __name__ == "__main__":
    for kind in sys.argv[1:] or ("worksites", "victims", "layer"):
        for rows in SIZES:
            measure(kind, rows)
