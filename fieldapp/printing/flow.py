"""Sharing rows among sheets."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldapp.printing.rows import Row, height_of

TALL = 130  # a shorter row moves whole to the next sheet
_SMALLEST_PART = 60
_MOST_STRETCH = 150


def paginate(rows: Sequence[Row], height: float) -> list[list[Row]]:
    sheets: list[list[Row]] = [[]]
    room = height

    def turn(row: Row) -> float:
        heads = list(row.heads) if height_of(row.heads) < height / 2 else []
        sheets.append(heads)
        return height - height_of(heads)

    for group in _kept_together(rows):
        need = height_of(group[:-1]) + _first_part(group[-1])
        if room < need <= height:
            room = turn(group[0])
        for row in group:
            if room < _first_part(row):
                room = turn(row)
            while row.height > room:
                part, row = row.split(room)
                sheets[-1].append(part)
                room = turn(row)
            sheets[-1].append(row)
            room -= row.height
    return sheets


def _first_part(row: Row) -> float:
    """The least room in which a row may start."""
    if row.height <= TALL:
        return row.height
    tallest = max((item.height for cell in row.cells for item in cell.items), default=0)
    return min(row.height, _SMALLEST_PART + tallest)


def _kept_together(rows: Sequence[Row]) -> Iterator[list[Row]]:
    group: list[Row] = []
    for row in rows:
        group.append(row)
        if not row.keep:
            yield group
            group = []
    if group:
        yield group


def spread(sheet: Sequence[Row], height: float) -> list[Row]:
    """Give the room left on a blank sheet to its tables, then to its boxes for long text."""
    room = height - height_of(sheet)
    takers = sum(row.spare is not None for row in sheet)
    rows: list[Row] = []
    for row in sheet:
        rows += [row] * (1 + int(room / takers // row.height) if row.spare == "repeat" else 1)
    boxes = sum(row.spare == "stretch" for row in rows)
    extra = min((height - height_of(rows)) / (boxes or 1), _MOST_STRETCH)
    return [
        replace(row, least=row.height - row.gap + extra) if row.spare == "stretch" else row
        for row in rows
    ]
