"""Verify an incident file: its pages, its hash chains, and that its state can be rebuilt."""

import sqlite3
from collections import Counter
from collections.abc import Iterator
from contextlib import closing

from sqlite_utils import Database

from fieldapp.journal import derive, schema
from fieldapp.journal.entry import Entry, digest
from fieldapp.journal.state import State
from fieldapp.language import _, ngettext


def faults(state: State) -> list[str]:
    """Everything that is wrong, in words. The file is only read."""
    return [*damage(state), *gaps(state)] or [*_state_faults(state), *_left_out(state)]


def damage(state: State) -> Iterator[str]:
    """What is wrong with the pages, the entries that are there, and the blobs."""
    yield from _page_faults(state)
    yield from _chain_faults(state)
    yield from _blob_faults(state)


def gaps(state: State) -> Iterator[str]:
    """Entries that were lost or have yet to arrive. The others are still good."""
    for writer, seq in state.rows(
        """SELECT writer, seq FROM (SELECT writer, seq,
            lag(seq, 1, 0) OVER (PARTITION BY writer ORDER BY seq) AS before FROM journal)
        WHERE seq != before + 1"""
    ):
        name = f"{writer}:{seq}"
        yield _("Entries are missing before %(id)s.", id=name)


def is_intact(content: object, stored_hash: object) -> bool:
    return isinstance(content, str | bytes) and digest(content) == stored_hash


def _left_out(state: State) -> Iterator[str]:
    for entry in state.records("SELECT data FROM left_out ORDER BY entry"):
        yield _(
            "Entry %(id)s is left out of every list and count: its “%(field)s” is missing or"
            " unreadable. It is kept and passed on.",
            **entry,
        )


def _page_faults(state: State) -> Iterator[str]:
    for (message,) in state.rows("PRAGMA integrity_check"):
        if message != "ok":
            yield _("The file is damaged: %(cause)s.", cause=message)


def _chain_faults(state: State) -> Iterator[str]:
    last: tuple[str, int, str] = ("", 0, "")
    for *place, stored_hash, body in state.db.execute("SELECT * FROM journal ORDER BY writer, seq"):
        writer, seq = place[:2]
        name = f"{writer}:{seq}"
        last_seq, last_hash = last[1:] if last[0] == writer else (0, "")
        last = (writer, seq, stored_hash)
        if not is_intact(body, stored_hash) or _place(body) != place:
            yield _("Entry %(id)s has been altered.", id=name)
        elif seq == last_seq + 1 and Entry.read(body).previous != last_hash:
            yield _("Entry %(id)s does not follow from the one before it.", id=name)


def _place(body: str) -> list[object] | None:
    try:
        entry = Entry.read(body)
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    return [entry.writer, entry.seq, entry.clock, entry.kind, entry.record, entry.submission]


def _blob_faults(state: State) -> Iterator[str]:
    for stored_hash, content in state.db.execute("SELECT hash, content FROM blobs"):
        if not is_intact(content, stored_hash):
            yield _("Attachment %(id)s has been altered.", id=stored_hash)


def _state_faults(state: State) -> Iterator[str]:
    # An empty name is a temporary file, so a large incident need not fit in memory.
    with closing(sqlite3.connect("", isolation_level=None)) as connection:
        scratch = State(Database(connection, execute_plugins=False))
        scratch.db.begin()
        schema.migrations.apply(scratch.db)
        connection.executemany(
            "INSERT INTO journal VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            state.db.execute("SELECT * FROM journal"),
        )
        derive.rebuild(scratch)
        for table in schema.STATE_TABLES:
            stored, rebuilt = (_fingerprints(each, table) for each in (state, scratch))
            if differing := max((stored - rebuilt).total(), (rebuilt - stored).total()):
                yield ngettext(
                    "%(num)s row of the table “%(table)s” does not match the journal.",
                    "%(num)s rows of the table “%(table)s” do not match the journal.",
                    differing,
                    table=table,
                )


def _fingerprints(state: State, table: str) -> Counter[int]:
    return Counter(map(hash, state.db.execute(f"SELECT * FROM {table}")))
