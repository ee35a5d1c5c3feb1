"""CSV and TSV, whatever the encoding and the separator."""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from fieldapp.exchange import headings
from fieldapp.exchange.decoding import decode, is_text
from fieldapp.exchange.features import FEATURE_LIMIT, Hints, Reading
from fieldapp.exchange.headings import Row
from fieldapp.exchange.rows import COLUMN_LIMIT, Rows, too_many_columns, too_many_rows
from fieldapp.language import _
from fieldapp.refusal import Refusal

LAST = True
CELL_LIMIT = 1_000_000  # characters: room for an outline in WKT
_LINE_LIMIT = 1_100_000  # Excel may save a whole sheet of empty rows
_SEPARATORS = ";\t,|"
_DECLARED = re.compile(r'"?sep=([^\w"\r\n])"?[;,\t]*(?=[\r\n])', re.IGNORECASE)
_SNIFFED = 200_000  # characters


def claims(content: bytes, filename: str) -> bool:
    return is_text(content)


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    if max(content.count(b"\n"), content.count(b"\r")) > _LINE_LIMIT:
        raise too_many_rows(FEATURE_LIMIT)
    return stream(content, hints).reading(FEATURE_LIMIT)


def stream(content: bytes, hints: Hints) -> Rows:
    """The features one at a time, with no limit on their number."""
    text, remarks = decode(content)
    text = text.rstrip("\x1a\x00")  # old Windows tools end a file with Ctrl-Z
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda each: _fitness(text[:_SNIFFED], each))
    return Rows(_rows(text, separator), hints, remarks, separated=True)


def _fitness(text: str, separator: str) -> tuple[int, float, int]:
    """Counting separators would be misled by decimal commas, so the header is asked first."""
    sample: list[Row] = []
    with suppress(Refusal):
        rows = filter(headings.filled, _rows(text, separator, strict=False))
        sample.extend(Row(n, cells[:COLUMN_LIMIT]) for n, cells in islice(rows, headings.SAMPLE))
    if not sample:
        return 0, 1, 0  # nothing but this separator
    table = sample[headings.find(sample) :]
    width = len(table[0].cells)
    regular = sum(len(row.cells) == width for row in table) / len(sample)
    return headings.known(table[0]), regular if width > 1 else 0, width


def _rows(text: str, separator: str, strict: bool = True) -> Iterator[Row]:
    csv.field_size_limit(CELL_LIMIT)
    lines = _lines(text, separator)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)
    number = 1
    try:
        for cells in reader:
            yield Row(number, cells)
            number = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            cause = _(
                "A cell may hold at most %(limit)s characters. Is a quote left open?",
                limit=CELL_LIMIT,
            )
        else:
            cause = _(
                "A quote is left open, or text follows it."
                " Close it at the end of the cell, and double any quote inside."
            )
        raise Refusal(_("Line %(line)s: %(cause)s", line=number, cause=cause)) from error


def _lines(text: str, separator: str) -> Iterator[str]:
    padding = re.compile(rf'(?<=[^"]") +(?=[{re.escape(separator)}]|\r?$)')
    for found in re.finditer(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]+", text):
        line = found[0]
        if len(line) > CELL_LIMIT and line.count(separator) > CELL_LIMIT:
            raise too_many_columns()
        # Spaces after a closing quote, unless an odd quote shows that a cell runs on.
        yield padding.sub("", line) if '" ' in line and not line.count('"') % 2 else line
