"""Tables for spreadsheets."""

import csv
import io
from collections.abc import Iterable, Sequence

from fieldapp.doctrine.text import clean

Cell = str | int | float | None
_FORMULA_SIGNS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def as_csv(heading: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """As a French Excel reads it: a byte order mark, semicolons and decimal commas."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";", quoting=csv.QUOTE_ALL)
    writer.writerows([_written(cell) for cell in row] for row in (heading, *rows))
    return text.getvalue().encode("utf-8-sig")


def _written(cell: Cell) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return str(cell).replace(".", ",")
    text = clean(cell).strip()
    return f"'{text}" if text.startswith(_FORMULA_SIGNS) else text
