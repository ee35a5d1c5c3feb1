"""Where a pack left off, so that the next one need carry only what has changed since.

A state table's row is replaced, never updated or deleted, and the new row gets a rowid above all
the others. So the rows written since a pack are those above the last rowid that it saw.
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fieldapp.journal.entry import digest
from fieldapp.journal.state import State
from fieldapp.language import language
from fieldapp.operations.pack_detail import STAMP_LENGTH

_SHAPE = re.compile(r"([0-9]{1,12})-" * 4 + r"([0-9a-f]{16})-([0-9a-f]*)")


class Bookmark(NamedTuple):
    version: int
    worksites: int  # the last rowid of each of these tables
    teams: int
    sectors: int
    footing: str
    stamps: frozenset[str]  # of the details held

    def __str__(self) -> str:
        return "-".join((*map(str, self[:-1]), "".join(sorted(self.stamps))))


def place(state: State, opening: str, stamps: Iterable[str]) -> Bookmark:
    """`opening` is the store's, which a restart or a restore changes."""
    worksites, teams, sectors = map(state.last_row, ("worksites", "teams", "sectors"))
    footing = _footing(state, opening, state.version)
    return Bookmark(state.version, worksites, teams, sectors, footing, frozenset(stamps))


def read(state: State, opening: str, text: str) -> Bookmark | None:
    """None unless changes alone can bring that pack up to date."""
    found = _SHAPE.fullmatch(text)
    if not found or found[5] != _footing(state, opening, int(found[1])):
        return None
    version, worksites, teams, sectors = map(int, found.groups()[:4])
    stamps = frozenset(re.findall(f".{{{STAMP_LENGTH}}}", found[6]))
    return Bookmark(version, worksites, teams, sectors, found[5], stamps)


def _footing(state: State, opening: str, version: int) -> str:
    """What must be as it was for the rowids to be comparable, and the wording the same."""
    last_entry = state.value("SELECT hash FROM journal WHERE rowid = ?", [version])
    rebuilds = state.value("PRAGMA schema_version")
    settings = [state.incident[key] for key in ("edition", "timezone")]
    return digest(repr((opening, last_entry, rebuilds, language(), settings)))[:16]
