"""How far this file has read a stream, and so what that stream is known to hold.

It is kept inside the incident's file, so that a copy or a backup carries the one that fits it.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from fieldapp.journal.entry import Entry
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.sync import core


@dataclass
class Bookmark:
    place: int = 0  # of the last note read
    mark: str = ""  # its hash, to tell a stream that was wiped and filled again
    removed: int = 0  # how many messages the stream had lost by then
    consumer: str = ""
    have: dict[str, int] = field(default_factory=dict)
    beyond: dict[str, int] = field(default_factory=dict)  # entries past a gap: id, seq
    blobs: dict[str, list[int]] = field(default_factory=dict)  # hash: places of its chunks
    skipped: int = 0

    def holds(self, bodies: Iterable[str]) -> None:
        for entry in map(Entry.read, bodies):
            last = self.have.get(entry.writer, 0)
            if entry.seq > last:
                self.beyond[entry.id] = entry.seq
            while following := self.beyond.pop(f"{entry.writer}:{last + 1}", 0):
                self.have[entry.writer] = last = following

    def unsent(self, state: State) -> Iterator[str]:
        bodies = core.lacking(state, self.have)
        return (body for body in bodies if Entry.read(body).id not in self.beyond)

    def unsent_blobs(self, state: State) -> list[str]:
        """The smallest first: sketches before photos."""
        rows = state.rows("SELECT hash FROM blobs ORDER BY length(content)")
        return [name for (name,) in rows if name not in self.blobs]

    def save(self, store: Store) -> None:
        with store.writing() as state:
            state.db.execute(
                "INSERT OR REPLACE INTO meta VALUES ('relay', ?)", [json.dumps(vars(self))]
            )

    @classmethod
    def of(cls, state: State) -> "Bookmark":
        """A blank one if the file has lost entries that it had read, as a salvaged file may."""
        kept = cls(**json.loads(state.value("SELECT value FROM meta WHERE name = 'relay'") or "{}"))
        held = core.have(state)
        return kept if all(held.get(w, 0) >= seq for w, seq in kept.have.items()) else cls()
