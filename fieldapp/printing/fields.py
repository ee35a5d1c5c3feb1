"""A form's sections as rows of labelled boxes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fieldapp.forms.definition import Field, Section
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import is_blank
from fieldapp.language import _
from fieldapp.printing import answers, pictures, tables, text
from fieldapp.printing.rows import Cell, Row, height_of, inside

_SIXTHS = 6
_SECTION_GAP = 5
_SHORT_SECTION = 180  # kept on one sheet
_EMPTY_LINE = 11.5
_HANDWRITTEN_LINE = 14


def section_rows(section: Section, page: Page, width: float) -> list[Row]:
    rows: list[Row] = []
    for fields in _lines(section.fields):
        if fields[0].columns:
            rows += tables.table_rows(fields[0], page, width)
        else:
            rows.append(_boxes(fields, page, width))
    if height_of(rows) <= _SHORT_SECTION:
        rows = [replace(row, keep=True) for row in rows[:-1]] + rows[-1:]
    if section.title and rows:
        again = _heading(_("%(label)s (continued)", label=section.title), width)
        rows = [replace(row, heads=[again, *row.heads]) for row in rows]
        rows.insert(0, _heading(str(section.title), width))
    return [replace(row, gap=_SECTION_GAP) for row in rows[:1]] + rows[1:]


def _heading(title: str, width: float) -> Row:
    return Row([Cell(width, text.lines(title, text.HEADING, inside(width)), 0.84)], keep=True)


def _lines(fields: Sequence[Field]) -> Iterator[list[Field]]:
    """Fields that share a line. A table has its own."""
    line: list[Field] = []
    for field in fields:
        if line and sum(map(_sixths, [*line, field])) > _SIXTHS:
            yield line
            line = []
        line.append(field)
    if line:
        yield line


def _sixths(field: Field) -> int:
    return _SIXTHS if field.columns else field.width


def _boxes(fields: Sequence[Field], page: Page, width: float) -> Row:
    """The last box takes what the others leave of the line."""
    widths = [width * field.width / _SIXTHS for field in fields[:-1]]
    widths.append(width - sum(widths))
    cells = [_box(field, page, each) for field, each in zip(fields, widths, strict=True)]
    is_long = any(field.type == "longtext" for field in fields)
    return Row(cells, spare="stretch" if is_long else None)


def _box(field: Field, page: Page, width: float) -> Cell:
    value, room = page.values.get(field.key), inside(width)
    label = answers.label(field, is_blank(value))
    head = text.led(field.number, text.NUMBER, label, text.LABEL, room)
    head += text.lines(str(field.help), text.NOTE, room)
    empty = text.Line([], _EMPTY_LINE if page.values else _HANDWRITTEN_LINE)
    is_picture = field.type == "picture"
    body = (
        pictures.items(field, page, room)
        if is_picture
        else answers.answer(field, value, page.zone, room)
    )
    again = _("%(label)s (continued)", label=label)
    resumed = text.led(field.number, text.NUMBER, again, text.LABEL, room)
    return Cell(width, [*head, *(body or [empty])], resumed=resumed)
