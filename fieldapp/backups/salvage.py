"""A damaged incident file: telling that it is one, and reading what is left of it."""

import mmap
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from fieldapp.backups import source
from fieldapp.journal import check
from fieldapp.journal.entry import Entry
from fieldapp.journal.failures import code_of
from fieldapp.journal.state import State

_UNREADABLE = (sqlite3.Error, UnicodeError)
# In a page, an entry's hash lies just before its body, whose keys are sorted.
_ENTRY = re.compile(rb'([0-9a-f]{64})(\{"author":.{1,8192}?"written_at":-?\d+\})')


def is_damaged(path: Path) -> bool:
    """A disk that is full, locked or read-only does not make a file damaged: that is raised."""
    try:
        with closing(sqlite3.connect(path, isolation_level=None)) as connection:
            state = State(Database(connection, execute_plugins=False))
            state.db.begin()
            source.refuse_newer(state, path)
            return next(check.damage(state), None) is not None
    except UnicodeError:
        return True
    except sqlite3.Error as error:
        if code_of(error) in (
            0,
            sqlite3.SQLITE_ERROR,
            sqlite3.SQLITE_CORRUPT,
            sqlite3.SQLITE_NOTADB,
        ):
            return True
        raise


def is_open_elsewhere(path: Path) -> bool:
    with closing(sqlite3.connect(path, timeout=0, isolation_level=None)) as connection:
        try:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
        except _UNREADABLE as error:
            return isinstance(error, sqlite3.Error) and code_of(error) == sqlite3.SQLITE_BUSY
    return False


def rescue(path: Path, into: State) -> list[str]:
    """Add the blobs and receipts that are still sound; return the entries that `into` lacks."""
    add = into.db.conn.execute
    for content_hash, content in _rows(path, "blobs", "hash, content"):
        if check.is_intact(content, content_hash):
            add("INSERT OR IGNORE INTO blobs VALUES (?, ?)", [content_hash, content])
    for order in ("", "DESC"):  # from both ends, towards the damage
        sql = f"SELECT * FROM receipts WHERE json_valid(result) ORDER BY key {order}"
        for receipt in _query(path, sql):
            add("INSERT OR IGNORE INTO receipts VALUES (?, ?, ?)", receipt)
    lacking: dict[tuple[str, int], str] = {}
    for stored_hash, body in _entries(path):
        if check.is_intact(body, stored_hash):
            entry = Entry.read(body)
            place = entry.writer, entry.seq
            if not into.value("SELECT 1 FROM journal WHERE writer = ? AND seq = ?", place):
                lacking.setdefault(place, body)
    return list(lacking.values())


def _entries(path: Path) -> Iterator[tuple[str, str]]:
    yield from _rows(path, "journal", "hash, body")
    # Pages that SQLite can no longer find its way to still hold their entries.
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        for found in _ENTRY.finditer(content):
            yield found[1].decode(), found[2].decode(errors="replace")


def _rows(path: Path, table: str, columns: str) -> Iterator[Any]:
    """Row by row, stepping over those that cannot be read."""
    with suppress(*_UNREADABLE), closing(_connect(path)) as connection:
        sql = f"SELECT rowid, {columns} FROM {table} WHERE rowid > ? ORDER BY rowid LIMIT 1"
        last = misses = 0
        while misses < 5000:
            try:
                row = connection.execute(sql, [last]).fetchone()
            except _UNREADABLE:
                last, misses = last + 1, misses + 1
                continue
            if row is None:
                return
            last, misses = max(row[0], last + 1), 0
            yield row[1:]


def _query(path: Path, sql: str) -> Iterator[Any]:
    with suppress(*_UNREADABLE), closing(_connect(path)) as connection:
        yield from connection.execute(sql)


def _connect(path: Path) -> sqlite3.Connection:
    connection = source.connect(path)
    connection.execute("PRAGMA writable_schema = ON")  # tolerates a file that was cut short
    return connection
