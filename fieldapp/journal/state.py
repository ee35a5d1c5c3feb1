"""Reading an incident's state tables."""

import json
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from fieldapp.journal import changes
from fieldapp.journal.entry import Values, mark
from fieldapp.journal.kinds import KINDS
from fieldapp.language import _
from fieldapp.refusal import NotFound, StorageFailure

# A record's fields, plus `id`, `at`, `clock`, `author`, `submission` and `withdrawn`.
Record = Values
Parameters = Sequence[Any] | dict[str, Any]
Condition = tuple[str, list[Any]]  # SQL for a WHERE clause, and its parameters
Known = dict[Hashable, tuple[Any, set[str]]]  # a result, and what was read to find it


class State:
    def __init__(self, db: Database, recall: Callable[["State"], Known] | None = None) -> None:
        self.db = db
        self._recall = recall

    @cached_property
    def known(self) -> Known | None:
        """The results of `remembered` queries; None unless this is a snapshot, only ever read."""
        return self._recall(self) if self._recall else None

    @property
    def incident(self) -> Record:
        for record in self.find("incident"):
            return record
        raise StorageFailure(_("The file %(path)s holds no incident.", path=self.path))

    @property
    def path(self) -> Path:
        return Path(self.value("SELECT file FROM pragma_database_list"))

    def get(self, kind: str, record_id: str) -> Record:
        """A record that stands, or the one it was merged into; NotFound if absent or undone."""
        record = self.peek(kind, record_id)
        if record and "merged_into" in record:
            record = self.peek(kind, record["merged_into"])
        if record is None or record["withdrawn"]:
            raise NotFound(_("That item is not in this incident, or it was undone."))
        return record

    def peek(self, kind: str, record_id: str | None) -> Record | None:
        """A record, even if it was undone."""
        found = self.records(f"SELECT data FROM {KINDS[kind].table} WHERE id = ?", [record_id])
        return found[0] if found else None

    def find(self, kind: str, **equal: object) -> list[Record]:
        """The standing records with these column values, in the order they happened."""
        where = "".join(f" AND {column} IS :{column}" for column in equal)
        return self.records(
            f"SELECT data FROM {KINDS[kind].table} WHERE NOT withdrawn{where}"
            " ORDER BY at, clock, id",
            equal,
        )

    def records(self, sql: str, parameters: Parameters = ()) -> list[Record]:
        """Run a query whose first column is `data`."""
        return [json.loads(row[0]) for row in self.db.conn.execute(sql, parameters)]

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        return self.db.conn.execute(sql, parameters).fetchall()

    def value(self, sql: str, parameters: Parameters = ()) -> Any:
        row = self.db.conn.execute(sql, parameters).fetchone()
        return row[0] if row else None

    def has_receipt(self, key: str, request: str) -> bool:
        """Whether this very request was carried out, here or on another tablet."""
        stored = self.value("SELECT request FROM receipts WHERE key = ?", [key])
        if stored is not None:
            return bool(stored == request)
        sql = "SELECT 1 FROM journal WHERE submission = ? AND json_extract(body, '$.request') = ?"
        return bool(self.value(sql, [key, mark(request)]))

    def blob(self, content_hash: str) -> bytes | None:
        content: bytes | None = self.value(
            "SELECT content FROM blobs WHERE hash = ?", [content_hash]
        )
        return content

    @property
    def version(self) -> int:
        """Grows with every entry, so an unchanged version means an unchanged state."""
        return int(self.value("SELECT coalesce(max(rowid), 0) FROM journal"))

    def last_row(self, table: str) -> int:
        """For the table of a kind of record, this grows whenever one of them is written."""
        return int(self.value(f"SELECT coalesce(max(rowid), 0) FROM {table}"))

    def replace_rows(self, table: str, owner: str, key: str, rows: Iterable[Sequence[Any]]) -> None:
        """Replace one record's rows in a detail table. For derivation only."""
        new = [(key, *row) for row in rows]
        old = self.rows(f"SELECT * FROM {table} WHERE {owner} = ? ORDER BY rowid", [key])
        if new == old:
            return
        changes.note(table)
        if old:
            self.db.conn.execute(f"DELETE FROM {table} WHERE {owner} = ?", [key])
        for row in new:
            self.db.conn.execute(f"INSERT INTO {table} VALUES ({', '.join('?' * len(row))})", row)


def all_of(conditions: Sequence[Condition]) -> Condition:
    sql = " AND ".join(sql for sql, _parameters in conditions)
    return sql, [each for _sql, parameters in conditions for each in parameters]


def among(column: str, values: Iterable[object]) -> Condition:
    """That `column` is one of any number of values."""
    return f"{column} IN (SELECT value FROM json_each(?))", [json.dumps(list(values))]
