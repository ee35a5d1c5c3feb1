"""A workbook with typed cells, one sheet per table."""

import io
import re
from datetime import datetime
from typing import Any

from fieldapp.doctrine.text import clean
from fieldapp.exchange import listings
from fieldapp.exchange.tables import Shown, Table
from fieldapp.exchange.writers import Request
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.refusal import Refusal

FORMAT = EXTENSION = "xlsx"
MIMETYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
WHATS = (*listings.TITLES, "all")
CELL_LIMIT, ROW_LIMIT, COLUMN_LIMIT = 32_767, 1_048_575, 16_384  # Excel's own
_TIME = "dd/mm/yyyy hh:mm"
_WIDEST = 60


def write(state: State, what: str, request: Request) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    book.properties.creator = "fieldapp"
    book.properties.description = state.incident["timezone"]
    for each in listings.TITLES if what == "all" else (what,):
        _add_sheet(book, listings.table(state, each, request.names))
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _add_sheet(book: Any, table: Table) -> None:
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    if len(table.rows) > ROW_LIMIT or len(table.columns) > COLUMN_LIMIT:
        raise Refusal(_("“%(title)s” is too large for Excel. Export it as CSV.", title=table.title))
    sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", table.title)[:31])
    rows = list(table.shown())
    for number, label in enumerate(table.heading):
        widest = max((_width(row[number]) for row in rows), default=0)
        width = min(max(widest + 2, len(label) + 5), _WIDEST)  # the filter button takes room
        sheet.column_dimensions[get_column_letter(number + 1)].width = width
    sheet.freeze_panes = "B2"
    sheet.print_title_rows = "1:1"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(rows) + 1}"
    heading = [_cell(sheet, clean(label) or "–") for label in table.heading]
    for cell in heading:
        cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="14202E")
    sheet.append(heading)
    for row in rows:
        sheet.append([_cell(sheet, value) for value in row])


def _cell(sheet: Any, value: Shown) -> Any:
    from openpyxl.cell import WriteOnlyCell

    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value.replace(tzinfo=None))
        cell.number_format = _TIME
        return cell
    if isinstance(value, int) and abs(value) >= 10**15:
        value = str(value)  # Excel keeps fifteen digits of a number
    if not isinstance(value, str):
        return value
    if not (text := clean(value)):
        return None
    if len(text) > CELL_LIMIT:
        text = _("Too long for a cell: export as CSV or GeoJSON.")
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # openpyxl would take =2 for a formula and #N/A for an error
    if text.startswith(("=", "+", "-", "@", "'")):
        cell.quotePrefix = True  # so that it is still text after someone edits it
    return cell


def _width(value: Shown) -> int:
    if isinstance(value, datetime):
        return len(_TIME)
    return 0 if value is None else len(str(value))
