"""What the journal tells of each tablet, and what this one notes beside the journal."""

import json
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fieldapp.journal.entry import canonical
from fieldapp.journal.state import State


@dataclass
class Trace:
    writers: dict[str, int] = field(default_factory=dict)  # the last seq of each
    sectors: set[str] = field(default_factory=set)  # those it has worked in
    latest: tuple[int, int] = (0, 0)  # its last entry's Lamport clock and time of writing


_read: dict[Path, tuple[int, str | None, dict[str, Trace]]] = {}  # file: row, its hash, traces


def traces(state: State) -> dict[str, Trace]:
    """By device. Only the entries added since the last call are read."""
    file = state.path
    row, row_hash, found = _read.get(file, (0, None, {}))
    if _hash(state, row) != row_hash:  # the file was restored, or a write was rolled back
        row, found = 0, {}
    if row != state.version:
        found = _extended(state, row, deepcopy(found))
        _read[file] = state.version, _hash(state, state.version), found
    return found


def noted(state: State, name: str) -> dict[str, Any]:
    """Notes change with every exchange and hold for this tablet only, so they are not entries."""
    found: dict[str, Any] = json.loads(
        state.value("SELECT value FROM meta WHERE name = ?", [name]) or "{}"
    )
    return found


def note(state: State, name: str, value: dict[str, Any]) -> None:
    if value != noted(state, name):
        state.db.conn.execute("REPLACE INTO meta VALUES (?, ?)", [name, canonical(value)])


def lamport(state: State) -> int:
    return int(state.value("SELECT coalesce(max(clock), 0) FROM journal"))


def _hash(state: State, row: int) -> str | None:
    found: str | None = state.value("SELECT hash FROM journal WHERE rowid = ?", [row])
    return found


def _extended(state: State, row: int, found: dict[str, Trace]) -> dict[str, Trace]:
    of_writer = {}
    for writer, seq, clock, device, written_at in state.rows(
        """SELECT writer, seq, clock, json_extract(body, '$.device'),
            json_extract(body, '$.written_at')
        FROM (SELECT writer AS who, max(seq) AS last FROM journal NOT INDEXED
            WHERE rowid > ? GROUP BY writer)
        JOIN journal ON writer = who AND seq = last""",
        [row],
    ):
        trace = of_writer[writer] = found.setdefault(device, Trace())
        trace.writers[writer] = max(seq, trace.writers.get(writer, 0))
        trace.latest = max(trace.latest, (clock, written_at))
    for writer, sector in state.rows(
        """SELECT DISTINCT writer, worksites.sector FROM journal NOT INDEXED
        CROSS JOIN log ON log.record = journal.record AND entry = writer || ':' || seq
        CROSS JOIN worksites ON worksites.id = log.worksite
        WHERE journal.rowid > ? AND worksites.sector IS NOT NULL""",
        [row],
    ):
        of_writer[writer].sectors.add(sector)
    return found
