"""Opening a file that claims to be a backup. Nothing in it is trusted, and it is never written."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database

from fieldapp.journal import check, schema
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.refusal import Refusal

_COLUMNS = {
    "journal": ["writer", "seq", "clock", "kind", "record", "submission", "hash", "body"],
    "blobs": ["hash", "content"],
    "receipts": ["key", "request", "result"],
}
_LARGEST_VALUE = 128 * 2**20


def connect(path: Path) -> sqlite3.Connection:
    # Unless it is immutable, SQLite leaves files beside a database in WAL mode.
    how = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
    connection = sqlite3.connect(f"{path.resolve().as_uri()}?{how}", uri=True, isolation_level=None)
    connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, _LARGEST_VALUE)
    connection.execute("PRAGMA trusted_schema = OFF")
    connection.execute("PRAGMA cell_size_check = ON")
    return connection


@contextmanager
def verified(path: Path, name: str) -> Iterator[tuple[State, str]]:
    """The file's content and its incident's id. Read only its journal, blobs and receipts."""
    _check_header(path, name)
    try:
        with closing(connect(path)) as connection:
            state = State(Database(connection, execute_plugins=False))
            state.db.begin()
            _check_layout(state, name)
            if fault := next(check.damage(state), None):
                raise damaged(name, fault)
            yield state, _incident_id(state, name)
    except (sqlite3.Error, UnicodeError) as error:
        raise damaged(name, str(error)) from error


def damaged(name: str, cause: str) -> Refusal:
    cause = " ".join(cause.split())[:200].rstrip(".")
    return Refusal(
        _("%(name)s is damaged, so nothing was restored (%(cause)s).", name=name, cause=cause)
    )


def refuse_newer(state: State, name: object) -> None:
    if state.value("PRAGMA user_version") > schema.FORMAT_VERSION:
        raise Refusal(_("%(path)s comes from a newer fieldapp. Upgrade to open it.", path=name))


def _check_header(path: Path, name: str) -> None:
    if not path.is_file():
        raise Refusal(_("There is no file %(name)s.", name=name))
    with path.open("rb") as file:
        if file.read(16) != b"SQLite format 3\0":
            raise _foreign(name)


def _check_layout(state: State, name: str) -> None:
    """A view or a computed column in a table's place would run the file's own SQL."""
    refuse_newer(state, name)
    for table, columns in _COLUMNS.items():
        stored = "SELECT rootpage FROM sqlite_master WHERE type = 'table' AND name = ?"
        plain = "SELECT iif(hidden, NULL, name) FROM pragma_table_xinfo(?)"
        if (
            not state.value(stored, [table])
            or [c for (c,) in state.rows(plain, [table])] != columns
        ):
            raise _foreign(name)


def _incident_id(state: State, name: str) -> str:
    found = state.rows("SELECT DISTINCT record FROM journal WHERE kind = 'incident' LIMIT 2")
    if len(found) != 1 or not re.fullmatch("[0-9a-f]{32}", str(found[0][0])):
        raise _foreign(name)
    return str(found[0][0])


def _foreign(name: str) -> Refusal:
    return Refusal(_("%(name)s is not a fieldapp backup.", name=name))
