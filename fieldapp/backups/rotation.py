"""The automatic copies in a place, and which of them are worth their room."""

import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from fieldapp.backups.places import Place
from fieldapp.journal.entry import digest
from fieldapp.journal.state import State

RECENT, HOURLY, DAILY, FEWEST = 6, 12, 14, 2
_NAME = re.compile(r"(\d+)-(\d{8}T\d{6}Z)-(\d+)-([0-9a-f]{8})-(.+)\.sqlite", re.ASCII)


class Copy(NamedTuple):
    serial: int  # gives the order, since the tablet's clock may be wrong
    at: int
    entries: int
    mark: str  # the same for the same content
    device: str  # tablets may share a key; each rotates only its own copies
    size: int
    path: Path


def incident_ids(place: Place) -> list[str]:
    try:
        return sorted(p.name for p in place.path.iterdir() if re.fullmatch("[0-9a-f]{32}", p.name))
    except OSError:
        return []


def copies(place: Place, incident_id: str, device: str | None = None) -> list[Copy]:
    """Newest first."""
    found = []
    with suppress(OSError):
        for path in (place.path / incident_id).iterdir():
            if (name := _NAME.fullmatch(path.name)) and device in (None, name[5]):
                with suppress(OSError, ValueError):
                    at, size = int(datetime.fromisoformat(name[2]).timestamp()), path.stat().st_size
                    found.append(Copy(int(name[1]), at, int(name[3]), name[4], name[5], size, path))
    return sorted(found, reverse=True)


def mark(state: State) -> str:
    last = state.value("SELECT hash FROM journal ORDER BY rowid DESC LIMIT 1")
    return digest(f"{state.version} {last} {state.value('SELECT max(rowid) FROM blobs')}")[:8]


def next_name(earlier: Sequence[Copy], state: State, now: int, device: str) -> str:
    serial, when = earlier[0].serial + 1 if earlier else 1, datetime.fromtimestamp(now, UTC)
    return f"{serial:05}-{when:%Y%m%dT%H%M%SZ}-{state.version}-{mark(state)}-{device}.sqlite"


def thin(held: Sequence[Copy]) -> None:
    """Call only once a new copy is safe. Copies get at most a quarter of the room there is."""
    room = shutil.disk_usage(held[0].path).free + sum(each.size for each in held)
    for each in set(held) - worth_keeping(held, room // 4):
        each.path.unlink(missing_ok=True)


def worth_keeping(held: Sequence[Copy], room: int) -> set[Copy]:
    # The fullest is not the newest if the incident's file was swapped for an older one.
    kept = {*held[:FEWEST], max(held, key=lambda each: each.entries)}
    for each in (*held[:RECENT], *_one_per(held, 3600)[:HOURLY], *_one_per(held, 86400)[:DAILY]):
        if sum(copy.size for copy in kept | {each}) <= room:
            kept.add(each)
    return kept


def _one_per(held: Sequence[Copy], seconds: int) -> list[Copy]:
    return list({each.at // seconds: each for each in held}.values())
