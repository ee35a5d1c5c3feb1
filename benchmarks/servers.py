"""The servers under measure, each in a process of its own, on loopback and on a copy of a demo."""

import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from functools import cached_property
from itertools import cycle
from pathlib import Path
from typing import Any

from benchmarks import demos
from benchmarks.measuring import Client, Failed

_ROOT = Path(__file__).parent.parent
_PATIENCE = 120  # seconds
_LEVELS = cycle("45")


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


class Server:
    def __init__(self, port: int, *arguments: object) -> None:
        self.port, self._command = port, [sys.executable, "-m", *map(str, arguments)]
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, first_page: str) -> None:
        """Return once this page has been read."""
        quiet = subprocess.DEVNULL
        self._process = subprocess.Popen(self._command, cwd=_ROOT, stdout=quiet, stderr=quiet)
        self.client = Client(self.port)
        deadline = time.monotonic() + _PATIENCE
        while not self._listens():
            if self._process.poll() is not None or time.monotonic() > deadline:
                raise Failed(f"No answer from: python {' '.join(self._command[1:])}")
            time.sleep(0.005)
        self.client.get(first_page)

    def kill(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()

    def settle(self) -> None:
        """Wait for the end of background work, such as the backup that follows a start."""
        before, deadline = None, time.monotonic() + _PATIENCE
        while time.monotonic() < deadline:
            ticks = sum(map(int, self._about("stat").rpartition(")")[2].split()[11:13]))
            if before is not None and ticks - before <= 1:
                return
            before = ticks
            time.sleep(0.5)

    def peak_megabytes(self) -> float:
        return int(re.findall(r"VmHWM:\s*(\d+)", self._about("status"))[0]) * 1024 / 1e6

    def _about(self, name: str) -> str:
        assert self._process
        return Path(f"/proc/{self._process.pid}/{name}").read_text()

    def _listens(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Tablet(Server):
    """`fieldapp serve`, sharing on loopback only."""

    def __init__(self, data: Path) -> None:
        port, self.secure_port = free_port(), free_port()
        self.incident = (data / "current").read_text().strip()
        self.file = data / "incidents" / f"{self.incident}.sqlite"
        self.root = f"/i/{self.incident}"
        self.data = data
        options = ("--no-browser", "--port", port, "--host", "127.0.0.1")
        options += ("--lan-port", self.secure_port)
        super().__init__(port, "fieldapp", "serve", "--data", data, *options)

    def open(self) -> None:
        self.start(f"{self.root}/worksites")

    def add_note(self) -> None:
        self.client.save(f"{self.root}/log/new", text="Étaiement posé")

    def mark_victim(self, worksite: str) -> None:
        self.client.save(f"{self.root}/worksites/{worksite}/locations/new", live="1")

    def assign_a_team(self, worksite: str) -> None:
        """It leaves wherever it was. Levels take turns, in case that was this worksite."""
        team = self.column("SELECT id FROM teams WHERE NOT withdrawn ORDER BY id")[0]
        self.client.save(f"{self.root}/worksites/{worksite}/assign", team=team, level=next(_LEVELS))

    def column(self, sql: str) -> list[Any]:
        with closing(sqlite3.connect(self.file)) as db:
            return [row[0] for row in db.execute(sql)]

    def worksites(self, count: int) -> list[str]:
        """Evenly spread from the most urgent to the least."""
        ids = self.column("SELECT id FROM worksites WHERE NOT withdrawn ORDER BY priority")
        return ids[:: len(ids) // count][:count]


class Bench(ExitStack):
    """Starts each server when a row first needs it, and stops them all at the end."""

    def __init__(self, kept: Path, scratch: Path, quick: bool) -> None:
        super().__init__()
        self.kept, self.scratch, self.quick = kept, scratch, quick

    def rounds(self, full: int) -> int:
        return max(1, full // 5) if self.quick else full

    def copy(self, size: str, name: str) -> Path:
        demo = demos.prepare(self.kept / size, demos.WORKSITES[size])
        return shutil.copytree(demo, self.scratch / name, ignore=shutil.ignore_patterns("backups"))

    @cached_property
    def small(self) -> Tablet:
        return self._tablet("small")

    @cached_property
    def large(self) -> Tablet:
        return self._tablet("large")

    @cached_property
    def datasette(self) -> Server:
        """Serves both demos, as /small and /large."""
        files = [self._file(size) for size in demos.WORKSITES]
        port = free_port()
        server = Server(port, "datasette", "serve", *files, "--host", "127.0.0.1", "--port", port)
        return self._started(server, "/-/versions.json")

    @cached_property
    def baselines(self) -> Server:
        port = free_port()
        server = Server(port, "benchmarks.baselines", port, self.scratch, self.large.file)
        return self._started(server, "/healthz")

    def _file(self, size: str) -> Path:
        (file,) = (self.copy(size, f"datasette-{size}") / "incidents").glob("*.sqlite")
        return file.rename(self.scratch / f"{size}.sqlite")

    def _tablet(self, size: str) -> Tablet:
        tablet = Tablet(self.copy(size, size))
        self._started(tablet, f"{tablet.root}/worksites")
        return tablet

    def _started(self, server: Server, first_page: str) -> Server:
        self.callback(server.kill)
        server.start(first_page)
        server.settle()
        return server
