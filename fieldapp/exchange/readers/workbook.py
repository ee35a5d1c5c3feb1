"""Excel workbooks (XLSX). Each sheet that holds something is a layer."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import closing
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange import archives, sheets
from fieldapp.exchange.features import ChooseLayer, Hints, Reading, some_of
from fieldapp.exchange.headings import Row
from fieldapp.exchange.rows import Rows
from fieldapp.language import _
from fieldapp.refusal import Refusal

UNPACKED_MEGABYTES = 120
_HELD_MEGABYTES = 20  # of shared texts and styles, which are held in memory whole
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PADDED = re.compile(r'0[0#"\\ .-]*')  # the formats of postcodes and telephone numbers


def claims(content: bytes, filename: str) -> bool:
    if archives.is_zip(content):
        # By the list of members, since an archive may merely hold a workbook.
        names = archives.Archive(content).names
        return any(name.startswith("xl/workbook.") for name in names) or _is_open_document(content)
    return content.startswith(_OLD_OFFICE)


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    if not content.startswith(b"PK") or _is_open_document(content) or b"/workbook.bin" in content:
        raise Refusal(
            _(
                "Old Excel files (.xls), .xlsb, .ods and files with a password cannot be read."
                " Save the sheet as .xlsx or CSV, without a password."
            )
        )
    from openpyxl import load_workbook

    try:
        _check_size(archives.Archive(content))
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = load_workbook(io.BytesIO(content), True, data_only=True, keep_links=False)
            with closing(book):
                return _read(book, hints)
    except Refusal:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part makes it raise
        raise Refusal(
            _("The workbook is damaged. Open it in a spreadsheet program and save it again.")
        ) from error


def _is_open_document(content: bytes) -> bool:
    return b"application/vnd.oasis.opendocument" in content[:120]


def _check_size(archive: archives.Archive) -> None:
    parts = archive.names
    held = [part for part in parts if not part.startswith(("xl/worksheets/", "xl/media/"))]
    for some, limit in ((parts, UNPACKED_MEGABYTES), (held, _HELD_MEGABYTES)):
        if sum(map(archive.size, some)) > limit * 1024 * 1024:
            raise Refusal(
                _(
                    "Unpacked, the workbook passes its limit of %(limit)s MB."
                    " Save the sheet as CSV.",
                    limit=limit,
                )
            )


def _read(book: Any, hints: Hints) -> Reading:
    filled = {sheet.title: sheet for sheet in book.worksheets if _holds_something(sheet)}
    shown = [name for name, sheet in filled.items() if sheet.sheet_state == "visible"]
    name = _chosen(list(filled), shown or list(filled), hints.layer)
    with filled[name]._get_source() as source:
        survey = sheets.survey(source)
    if survey.uncomputed:
        raise Refusal(
            _(
                "Formulas were saved without their result: %(cells)s."
                " Open the workbook in a spreadsheet program and save it again.",
                cells=some_of(survey.uncomputed),
            )
        )
    remarks = survey.remarks()
    if hidden := [each for each in filled if each not in shown and each != name]:
        remarks.append(_("Hidden sheets were not read: %(names)s.", names=some_of(hidden)))
    reading = Rows(_rows(filled[name], survey), hints, remarks, separated=False).reading()
    return reading._replace(layers=tuple(shown) if len(shown) > 1 else ())


def _holds_something(sheet: Any) -> bool:
    with sheet._get_source() as source:
        return sheets.holds_something(source)


def _chosen(names: list[str], offered: list[str], wanted: str | None) -> str:
    if not names:
        raise Refusal(_("The file is empty."))
    if not wanted:
        if len(offered) > 1:
            raise ChooseLayer(offered)
        return offered[0]
    if alike := [name for name in names if fold(name) == fold(wanted)]:
        return wanted if wanted in alike else alike[0]
    raise Refusal(
        _(
            "There is no sheet “%(name)s”. The workbook has: %(known)s",
            name=shortened(wanted),
            known=some_of(names),
        ),
        "layer",
    )


def _rows(sheet: Any, survey: sheets.Survey) -> Iterator[Row]:
    running: dict[int, tuple[int, str]] = {}  # by column: a merged cell's last row, and its text
    found = sheet.iter_rows(max_row=survey.last_row, max_col=survey.last_column)
    for number, row in enumerate(found, 1):
        if number not in survey.filled_rows:
            continue
        cells = ["" if cell.value is None else _text(cell) for cell in row]
        running = {column: run for column, run in running.items() if run[0] >= number}
        for column, (_last, text) in running.items():
            cells[column] = text
        for column, last in survey.merged.get(number, ()):
            if column < len(cells):
                running[column] = last, cells[column]
        yield Row(number, cells)


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return _number(value, cell.number_format)
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    if isinstance(value, date | time):
        return _moment(value, cell.number_format)
    from openpyxl.utils.escape import unescape

    return unescape(value)


def _number(value: float, shown_as: str) -> str:
    text = format(Decimal(f"{value:.15g}"), "f")  # Excel's own precision
    pattern = re.sub(r"\[[^]]*]", "", shown_as).rpartition(";")[2]
    if text.isdigit() and _PADDED.fullmatch(pattern) and not re.fullmatch(r"0+\.[0#]+", pattern):
        return text.zfill(pattern.count("0") + pattern.count("#"))
    return text


def _moment(value: date | time, shown_as: str) -> str:
    if isinstance(value, datetime) and value.time() == time() and "h" not in shown_as.lower():
        return value.date().isoformat()
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="seconds" if value.second else "minutes")
    return value.isoformat()
