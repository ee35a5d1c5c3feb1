"""Tables and grids as rows, under headings that come back on every sheet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from fieldapp.forms.definition import Field
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import show
from fieldapp.language import _
from fieldapp.printing import answers, text
from fieldapp.printing.rows import PAD_X, Cell, Item, Row, inside

_SHADE = 0.95
_BLANK_ROWS = 3
_HANDWRITTEN_ROW = 21
_HANDWRITTEN_GRID_ROW = 17
_SHORT_GRID = 8  # rows, kept on one sheet
_FEW_CHOICES = 3
_ABREAST = 4


def table_rows(field: Field, page: Page, width: float) -> list[Row]:
    if field.is_tally:
        return _tally(field, page, width)
    stub = _stub_width(field, width)
    labels = [
        f"{column.number} {answers.label(column, not page.values)}".strip()
        for column in field.columns
    ]
    widths = _widths(field.columns, labels, width - stub)
    titles = [_title(*each) for each in zip(field.columns, labels, widths, strict=True)]
    opening = _heads(field, str(field.label), titles, stub, width)
    heads = _heads(field, _("%(label)s (continued)", label=field.label), titles, stub, width)
    body = _grid(field, page, stub, widths) if stub else _table(field, page, widths)
    return opening + [replace(row, heads=heads) for row in body]


def _tally(field: Field, page: Page, width: float) -> list[Row]:
    values, share = page.values.get(field.key) or {}, width / _ABREAST
    cells = [
        cell
        for row in field.rows
        for cell in (
            Cell(
                0.75 * share,
                text.lines(str(row.label), text.CELL, inside(0.75 * share)),
                centred=True,
            ),
            *_cells(field, values.get(row.value) or {}, page, [0.25 * share]),
        )
    ]
    lines = [cells[start : start + 2 * _ABREAST] for start in range(0, len(cells), 2 * _ABREAST)]
    if spare := _ABREAST - len(lines[-1]) // 2:
        lines[-1].append(Cell(spare * share))
    least = 0 if page.values else _HANDWRITTEN_GRID_ROW
    body = [Row(line, least, keep=line is not lines[-1]) for line in lines]
    return _heads(field, str(field.label), [], 0, width)[:-1] + body


def _heads(field: Field, label: str, titles: list[Cell], stub: float, width: float) -> list[Row]:
    """A grid's label stands in its corner if it is short; otherwise above, like a table's."""

    def caption(across: float) -> Cell:
        lines = text.led(field.number, text.NUMBER, label, text.LABEL, inside(across))
        lines += text.lines(str(field.help), text.NOTE, inside(across))
        return Cell(across, lines, _SHADE, centred=True)

    if stub and len(caption(stub).items) <= 2:
        return [Row([caption(stub), *titles], keep=True)]
    corner = [Cell(stub, shade=_SHADE)] if stub else []
    above = [Row([caption(width)], keep=True)] if field.label else []
    return [*above, Row([*corner, *titles], keep=True)]


def _title(column: Field, label: str, width: float) -> Cell:
    lines = text.lines(label, text.NUMBER, inside(width), align=_align(column))
    return Cell(width, lines, _SHADE, centred=True)


def _align(column: Field) -> float:
    return 0.5 if column.type in (*answers.FIGURES, "check") else 0


def _stub_width(field: Field, width: float) -> float:
    """The width of a grid's row labels."""
    if field.type != "grid":
        return 0
    return width / 3 if len(field.columns) <= 6 else width / 5


def _widths(columns: Sequence[Field], labels: Sequence[str], width: float) -> list[float]:
    """In proportion to `width`, yet wide enough for each word of a heading if that can be."""
    least = [
        2 * PAD_X + max(map(text.NUMBER.width, text.printable(label).split(" ")))
        for label in labels
    ]
    if sum(least) >= width:
        return [each * width / sum(least) for each in least]
    unit = width / sum(column.width for column in columns)
    wanted = [max(c.width * unit - each, 0) for c, each in zip(columns, least, strict=True)]
    share = (width - sum(least)) / sum(wanted)
    return [each + more * share for each, more in zip(least, wanted, strict=True)]


def _table(field: Field, page: Page, widths: Sequence[float]) -> list[Row]:
    if not page.values:
        blank = Row(_cells(field, {}, page, widths), _HANDWRITTEN_ROW)
        return [replace(blank, keep=True)] * (_BLANK_ROWS - 1) + [replace(blank, spare="repeat")]
    return [Row(_cells(field, row, page, widths)) for row in page.values.get(field.key) or [{}]]


def _grid(field: Field, page: Page, stub: float, widths: Sequence[float]) -> list[Row]:
    values = page.values.get(field.key) or {}
    return [
        Row(
            [
                Cell(stub, text.lines(str(row.label), text.CELL, inside(stub)), centred=True),
                *_cells(field, values.get(row.value) or {}, page, widths),
            ],
            least=0 if page.values else _HANDWRITTEN_GRID_ROW,
            keep=len(field.rows) <= _SHORT_GRID and row != field.rows[-1],
        )
        for row in field.rows
    ]


def _cells(field: Field, row: Mapping[str, Any], page: Page, widths: Sequence[float]) -> list[Cell]:
    is_grid = field.type == "grid"
    resumed = [text.Line([text.Run(0, "…", text.CELL)], text.CELL.leading)]
    return [
        Cell(
            width,
            _content(column, row.get(column.key), page, inside(width), is_grid),
            centred=is_grid or not page.values,
            resumed=resumed,
        )
        for column, width in zip(field.columns, widths, strict=True)
    ]


def _content(column: Field, value: Any, page: Page, width: float, is_grid: bool) -> Sequence[Item]:
    if column.type == "signature" and value:
        return answers.answer(column, value, page.zone, width)
    if column.type == "check":
        return [answers.lone_tick(bool(value), width)]
    if not page.values and 0 < len(options := answers.ticks(column, None)) <= _FEW_CHOICES:
        return answers.tick_lines(options, width)
    style = text.FIGURE if is_grid and column.type in answers.FIGURES else text.CELL
    words = show(column, value, page.zone) or " "
    return text.lines(words, style, width, align=_align(column))
