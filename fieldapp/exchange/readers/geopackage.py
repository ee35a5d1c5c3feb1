"""Reading a GeoPackage: a copy in memory, read-only, whose views and triggers never run."""

import math
import sqlite3
from contextlib import closing
from itertools import count
from typing import Any

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange import gathering, projection, wkb
from fieldapp.exchange.features import FEATURE_LIMIT, Feature, Hints, Reading, some_of
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

_STEP_LIMIT = 500  # hundreds of thousands of SQLite's instructions
_LAYER_LIMIT = 2000
_CATALOGUE = ("gpkg_geometry_columns", "gpkg_spatial_ref_sys")


def claims(content: bytes, filename: str) -> bool:
    return content.startswith(b"SQLite format 3\x00")


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    try:
        with closing(sqlite3.connect(":memory:")) as db:
            _load(db, content)
            return _read(db, hints)
    except (sqlite3.Error, UnicodeError, MemoryError) as error:
        name = shortened(filename)
        message = _("“%(name)s” is damaged or cut short. Export it again.", name=name)
        raise Refusal(message) from error


def _load(db: sqlite3.Connection, content: bytes) -> None:
    # A database in memory cannot be in WAL mode, which is how QGIS leaves its files.
    db.deserialize(content[:18] + b"\x01\x01" + content[20:])
    steps = count()
    db.set_progress_handler(lambda: next(steps) > _STEP_LIMIT, 100_000)
    db.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 40_000_000)
    db.setlimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
    for pragma in ("trusted_schema = OFF", "query_only = ON", "cell_size_check = ON"):
        db.execute(f"PRAGMA {pragma}")
    db.set_authorizer(_allowed)


def _allowed(action: int, first: Any, second: Any, schema: Any, view: Any) -> int:
    plain = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ) and view is None
    describing = action == sqlite3.SQLITE_PRAGMA and first == "table_xinfo"
    return sqlite3.SQLITE_OK if plain or describing else sqlite3.SQLITE_DENY


def _read(db: sqlite3.Connection, hints: Hints) -> Reading:
    stored = db.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND rootpage > 0")
    tables = {str(name).lower() for (name,) in stored}
    layers = _layers(db) if tables.issuperset(_CATALOGUE) else {}
    if not layers:
        raise Refusal(_("The file is a database, but not a GeoPackage with a vector layer."))
    name = gathering.chosen(list(layers), hints.layer)
    if name.lower() not in tables:
        raise Refusal(
            _("“%(name)s” is a view, which is not run. Export it as a layer.", name=shortened(name))
        )
    column, srs = layers[name]
    remarks: list[str] = []
    crs = hints.crs or _crs(db, srs)
    features = gathering.placed(_features(db, name, column, remarks), crs, remarks)
    return Reading(features, remarks, layers=tuple(layers))


def _layers(db: sqlite3.Connection) -> dict[str, tuple[str, Any]]:
    rows = _select(db, "gpkg_geometry_columns", ["table_name", "column_name", "srs_id"])
    return {str(name): (str(column), srs) for name, column, srs in rows.fetchmany(_LAYER_LIMIT)}


def _crs(db: sqlite3.Connection, srs: Any) -> str | None:
    columns = ["srs_id", "organization", "organization_coordsys_id", "definition"]
    for key, organization, code, text in _select(db, "gpkg_spatial_ref_sys", columns):
        if key == srs and srs not in (0, -1) and "undefined srs" not in str(text).lower():
            if str(organization).upper() == "EPSG" and projection.is_known(f"EPSG:{code}"):
                return f"EPSG:{code}"
            return f"{organization}:{code}" if text == "undefined" else str(text)
    return None


def _features(db: sqlite3.Connection, table: str, column: str, remarks: list[str]) -> list[Feature]:
    fields = [name for name, is_key in _columns(db, table).items() if not is_key]
    fields = [name for name in fields if name.lower() != column.lower()]
    budget, features, binary = gathering.Budget(), [], dict[str, None]()
    rows = db.execute(f"SELECT 1 FROM {_quoted(table)}").fetchmany(FEATURE_LIMIT + 1)
    budget.features(len(rows))
    budget.values(len(rows) * len(fields))
    names = [clean(name) for name in fields]
    for number, (blob, *values) in enumerate(_select(db, table, [column, *fields]), 1):
        budget.values(0, sum(len(v) for v in (blob, *values) if isinstance(v, str | bytes)))
        properties: Values = {}
        for name, value in zip(names, values, strict=True):
            if isinstance(value, bytes):
                binary[name] = None
            else:
                gathering.keep(properties, name, _plain(value))
        with gathering.numbered(number):
            features.append(Feature(number, wkb.geometry(blob, budget), properties))
    if binary:
        remarks.append(_("Binary columns are not read: %(names)s.", names=some_of(list(binary))))
    return features


def _columns(db: sqlite3.Connection, table: str) -> dict[str, bool]:
    """Whether each is the row's key. Computed columns are left out: they would run."""
    described = db.execute(f"PRAGMA table_xinfo({_quoted(table)})")
    return {row[1]: bool(row[5]) for row in described if row[6] in (0, 3)}


def _select(db: sqlite3.Connection, table: str, columns: list[str]) -> sqlite3.Cursor:
    if not {name.lower() for name in _columns(db, table)} >= {name.lower() for name in columns}:
        raise sqlite3.DatabaseError("a column is missing")
    return db.execute(f"SELECT {', '.join(map(_quoted, columns))} FROM {_quoted(table)}")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _plain(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return clean(value) if isinstance(value, str) else value
