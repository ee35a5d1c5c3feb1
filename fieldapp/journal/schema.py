"""The incident file's layout.

The journal, blobs and receipts are kept, so they change only by migration. State tables are
derived: when STATE_VERSION differs from a file's, they are dropped and rebuilt.
"""

from sqlite_utils import Database, Migrations

from fieldapp.journal.kinds import KINDS

FORMAT_VERSION = 1
# Raise this with any change to a state table or to a rule that fills one.
STATE_VERSION = 20

migrations = Migrations("fieldapp")


@migrations()
def create_journal(db: Database) -> None:
    for statement in (
        """CREATE TABLE journal (
            writer TEXT NOT NULL, seq INTEGER NOT NULL, clock INTEGER NOT NULL,
            kind TEXT NOT NULL, record TEXT NOT NULL, submission TEXT NOT NULL,
            hash TEXT NOT NULL, body TEXT NOT NULL, UNIQUE (writer, seq))""",
        "CREATE INDEX journal_record ON journal (record)",
        "CREATE INDEX journal_submission ON journal (submission)",
        "CREATE INDEX journal_clock ON journal (clock)",
        "CREATE TABLE blobs (hash TEXT PRIMARY KEY, content BLOB NOT NULL)",
        "CREATE TABLE receipts (key TEXT PRIMARY KEY, request TEXT, result TEXT) WITHOUT ROWID",
        "CREATE TABLE meta (name TEXT PRIMARY KEY, value)",
    ):
        db.execute(statement)
    for change in ("UPDATE", "DELETE"):
        db.execute(
            f"""CREATE TRIGGER journal_no_{change.lower()} BEFORE {change} ON journal
            BEGIN SELECT RAISE(ABORT, 'journal entries are immutable'); END"""
        )
    db.execute("PRAGMA user_version = 1")


# Tables that hold several rows per record: (columns, indexes). The first column names the record.
DETAIL_TABLES = {
    "log": (
        "record, entry, kind, submission, at, clock, worksite, minor, withdrawn, data",
        ("minor, at, clock", "worksite, at, clock", "submission"),
    ),
    "streets": (
        "file, name, postcode, city, words, south, north, west, east, houses",
        ("words, south, west", "south, north, west, east"),
    ),
    "clashes": ("record, field, data", ()),
    "left_out": ("record, entry, data", ()),
    "redirects": ("record, kind, kept, people", ("kept",)),
    "merge_parts": ("merge, record, stands", ("record",)),
    "codes": ("worksite, code, series, number, site", ("code", "series, number")),
    "spans": (
        "worksite, sector, since, until, state, level",
        ("sector, state, level, since, until",),
    ),
    "counts": ("worksite, sector, at, rescued, dead", ("sector, at, rescued, dead",)),
    "engagements": (
        "worksite, sector, team, level, since, completed, until",
        ("team, until", "until"),
    ),
}
STATE_TABLES = [*(kind.table for kind in KINDS.values()), *DETAIL_TABLES]


def create_state_tables(db: Database) -> None:
    for kind in KINDS.values():
        columns = ", ".join(("id PRIMARY KEY, at, clock, withdrawn", *kind.all_columns, "data"))
        _recreate(db, kind.table, columns, (*kind.references, *kind.indexes))
    for table, (columns, indexes) in DETAIL_TABLES.items():
        _recreate(db, table, columns, (columns.partition(",")[0], *indexes))


def _recreate(db: Database, table: str, columns: str, indexes: tuple[str, ...]) -> None:
    db.execute(f"DROP TABLE IF EXISTS {table}")
    db.execute(f"CREATE TABLE {table} ({columns})")
    for number, index in enumerate(indexes):
        db.execute(f"CREATE INDEX {table}_{number} ON {table} ({index})")
