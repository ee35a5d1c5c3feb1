"""What openpyxl's streaming mode does not tell about a sheet, from a quick pass over its XML."""

import re
from dataclasses import dataclass, field
from typing import IO, Any
from xml.parsers import expat

from fieldapp.exchange.features import FEATURE_LIMIT, some_of
from fieldapp.exchange.headings import SAMPLE
from fieldapp.exchange.rows import COLUMN_LIMIT, too_many_columns, too_many_rows
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

CELL_LIMIT = 2_000_000
_LAST_ROW = 1_048_576  # Excel's own
_VALUE = re.compile(rb"<(?:\w+:)?(?:v>[^<]|is>|f[ >])")


@dataclass
class Survey:
    """A sheet's stated dimensions are often wrong, and formatting can reach far past its values."""

    last_row: int = 0
    last_column: int = 0
    filled_rows: set[int] = field(default_factory=set)
    hidden_rows: list[int] = field(default_factory=list)
    has_hidden_columns: bool = False
    # Cells merged downwards, by their first row: the column, from 0, and the last row.
    merged: dict[int, list[tuple[int, int]]] = field(default_factory=dict)
    errors: list[str] = field(default_factory=list)
    uncomputed: list[str] = field(default_factory=list)  # formulas saved without their result

    def remarks(self) -> list[str]:
        about_cells = (
            (N_("Hidden rows were read too: %(list)s."), self.hidden_rows),
            (N_("Cells hold an error such as #N/A, read as text: %(list)s."), self.errors),
            (
                N_("A merged cell was repeated on each row that it covers, from row %(list)s."),
                sorted(self.merged),
            ),
        )
        found = [_(text, list=some_of(items)) for text, items in about_cells if items]
        return found + [_("Hidden columns were read too.")] * self.has_hidden_columns


def holds_something(source: IO[bytes]) -> bool:
    tail = b""
    while chunk := source.read(65536):
        if _VALUE.search(tail + chunk):
            return True
        tail = chunk[-20:]
    return False


def survey(source: IO[bytes]) -> Survey:
    scanner = _Scanner()
    parser = expat.ParserCreate(namespace_separator=" ")
    parser.StartDoctypeDeclHandler = _no_doctype
    parser.StartElementHandler = scanner.start
    parser.CharacterDataHandler = scanner.text
    parser.ParseFile(source)
    return scanner.found


def _no_doctype(*_declaration: object) -> None:
    raise ValueError("a workbook has no document type")


class _Scanner:
    def __init__(self) -> None:
        from openpyxl.utils import column_index_from_string, range_boundaries

        self._column_of = column_index_from_string
        self._bounds_of: Any = range_boundaries
        self.found = Survey()
        self._row = self._column = self._cells = 0
        self._tag = ""
        self._cell: dict[str, str] = {}
        self._is_hidden = self._is_awaited = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        tag = self._tag = name.rpartition(" ")[2]
        if tag == "c":
            self._start_cell(attributes)
        elif tag == "row":
            self._start_row(attributes)
        elif tag == "f" and "/spreadsheetml/2006/" in name and self._cell.get("t") != "str":
            self.found.uncomputed.append(self._cell.get("r", str(self._row)))
            self._is_awaited = True
        elif tag == "mergeCell":
            column, first, _right, last = self._bounds_of(attributes["ref"])
            if last > first:
                self.found.merged.setdefault(first, []).append((column - 1, last))
        elif tag == "col" and _is_hidden(attributes):
            self.found.has_hidden_columns = True

    def text(self, text: str) -> None:
        if self._tag not in ("v", "t") or text.isspace():
            return
        found = self.found
        if self._is_awaited:
            self._is_awaited = False
            found.uncomputed.pop()
        if self._column > found.last_column:
            found.last_column = self._column
            if self._column > COLUMN_LIMIT:
                raise too_many_columns()
        if self._row > found.last_row:
            found.last_row = self._row
            found.filled_rows.add(self._row)
            if self._is_hidden:
                found.hidden_rows.append(self._row)
            if len(found.filled_rows) > FEATURE_LIMIT + SAMPLE:
                raise too_many_rows(FEATURE_LIMIT)

    def _start_row(self, attributes: dict[str, str]) -> None:
        row = int(attributes.get("r", self._row + 1))
        if not self._row < row <= _LAST_ROW:  # openpyxl would skip a row that is out of order
            raise ValueError(row)
        self._row, self._column, self._is_hidden = row, 0, _is_hidden(attributes)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        letters = attributes.get("r", "").rstrip("0123456789")
        self._column = self._column_of(letters) if letters else self._column + 1
        self._cell, self._is_awaited = attributes, False
        if attributes.get("t") == "e":
            self.found.errors.append(attributes.get("r", str(self._row)))
        self._cells += 1
        if self._cells > CELL_LIMIT:
            raise Refusal(
                _("A sheet may hold at most %(limit)s cells. Save it as CSV.", limit=CELL_LIMIT)
            )


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")
