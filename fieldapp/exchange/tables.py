"""Tables of typed cells, and their writing as CSV."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any, NamedTuple

from fieldapp.doctrine.text import clean
from fieldapp.journal.entry import Values
from fieldapp.language import _

# None is unknown. A time is in the incident's zone, and a dict is a GeoJSON geometry.
Cell = str | int | float | datetime | list[str] | Values | None
Shown = str | int | float | datetime | None
_FORMULA_SIGNS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


class Column(NamedTuple):
    key: str  # for programs, the same in every language
    label: str  # for people
    words: Mapping[str, str] = {}  # what a person reads in place of each code
    spatial: bool = False  # repeats the row's geometry, for formats that have none

    def shown(self, cell: Cell) -> Shown:
        if isinstance(cell, bool):
            return _("Yes") if cell else _("No")
        if isinstance(cell, list):
            return ", ".join(self.words.get(each, each) for each in cell) or None
        if isinstance(cell, dict):
            return as_wkt(cell)
        return self.words.get(cell, cell) if isinstance(cell, str) else cell


class Row(NamedTuple):
    cells: Mapping[str, Cell]  # by column key; an absent one is unknown
    geometry: Values | None = None


Listing = tuple[list[Column], list[Row]]
POSITION_COLUMNS = Column("lat", "Latitude", spatial=True), Column("lon", "Longitude", spatial=True)


class Table(NamedTuple):
    title: str
    columns: list[Column]
    rows: list[Row]

    @property
    def heading(self) -> list[str]:
        return [column.label for column in self.columns]

    def shown(self) -> Iterator[list[Shown]]:
        """Each row for people: words in place of codes."""
        for row in self.rows:
            yield [column.shown(row.cells.get(column.key)) for column in self.columns]

    def properties(self, row: Row) -> Values:
        """A row for programs, without its geometry. It suits JSON."""
        return {
            column.key: _plain(row.cells.get(column.key))
            for column in self.columns
            if not column.spatial
        }

    def described(self, row: Row) -> list[tuple[str, str]]:
        """What is known of a row, as labels and words, to be read beside it on a map."""
        cells = (
            (column.label, column.shown(row.cells.get(column.key)))
            for column in self.columns
            if not column.spatial and column.key not in ("id", "outline", "reimport")
        )
        return [(label, _text(cell)) for label, cell in cells if cell not in (None, "")]


def as_csv(heading: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """As a French Excel reads it: a byte order mark, semicolons and decimal commas."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL)
    writer.writerow(map(_written, heading))
    writer.writerows(map(_written, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def as_wkt(geometry: Values) -> str:
    kind = geometry["type"].upper()
    if kind == "GEOMETRYCOLLECTION":
        return f"{kind} ({', '.join(map(as_wkt, geometry['geometries']))})"
    coordinates = geometry["coordinates"]
    return f"{kind} {_nested([coordinates] if kind == 'POINT' else coordinates)}"


def as_decimal(number: float) -> str:
    """Every digit and no exponent, which a longitude near Greenwich would otherwise get."""
    return format(Decimal(repr(number)), "f")


def _nested(part: list[Any]) -> str:
    if part and isinstance(part[0], int | float):
        return " ".join(as_decimal(each) for each in part[:2])
    return f"({', '.join(map(_nested, part))})"


def _plain(cell: Cell) -> object:
    if isinstance(cell, datetime):
        return cell.isoformat()
    return as_wkt(cell) if isinstance(cell, dict) else cell


def _text(cell: Cell) -> str:
    return f"{cell:%d/%m/%Y %H:%M:%S}" if isinstance(cell, datetime) else clean(str(cell))


def _written(cell: Cell) -> str:
    if cell is None:
        return ""
    if isinstance(cell, float):
        return as_decimal(cell).replace(".", ",")
    text = _text(cell)
    return f"'{text}" if isinstance(cell, str) and text.startswith(_FORMULA_SIGNS) else text
