"""Which tables and columns a write changes, and which a query reads.

Both are sets of names: `worksites` stands for which rows there are, `worksites.code` for a column.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_written: ContextVar[set[str] | None] = ContextVar("written", default=None)
_read: ContextVar[set[str] | None] = ContextVar("read", default=None)


@contextmanager
def writing() -> Iterator[set[str]]:
    names: set[str] = set()
    token = _written.set(names)
    try:
        yield names
    finally:
        _written.reset(token)


def note(table: str, columns: Iterable[str] | None = None) -> None:
    """With no `columns`, rows came or went."""
    if (names := _written.get()) is not None:
        names.update([table] if columns is None else (f"{table}.{each}" for each in columns))


@contextmanager
def reading(connection: sqlite3.Connection) -> Iterator[set[str]]:
    """SQLite itself says what is read, so that no query has a list to keep up to date.

    It does not tell of a column that is named only in USING: join with ON.
    """
    names: set[str] = set()
    token = _read.set(names)
    connection.set_authorizer(_hear)  # setting it has every cached statement prepared, so heard
    try:
        yield names
    finally:
        _read.reset(token)
        if _read.get() is None:
            connection.set_authorizer(None)


def rely_on(names: Iterable[str]) -> None:
    """The query that is being read uses the result of another, which read these."""
    if (outer := _read.get()) is not None:
        outer.update(names)


def _hear(action: int, table: str | None, column: str | None, *_where: str | None) -> int:
    if action == sqlite3.SQLITE_READ:
        rely_on((str(table), f"{table}.{column}"))
    return sqlite3.SQLITE_OK
