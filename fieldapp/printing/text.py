"""Text cut into lines. Nothing here reads markup, so what was typed is what is printed."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from fieldapp.drawing import fonts

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
_FONTS = {REGULAR: TTFont(REGULAR, str(fonts.REGULAR)), BOLD: TTFont(BOLD, str(fonts.BOLD))}
for _font in _FONTS.values():
    pdfmetrics.registerFont(_font)

# ReportLab cannot map characters past U+FFFF back to text, even when the font draws them.
_WIDTHS: dict[str, dict[str, float]] = {
    name: {chr(code): each / 1000 for code, each in font.face.charWidths.items() if code < 0xFFFF}
    for name, font in _FONTS.items()
}
_PRINTABLE = {letter for letter in _WIDTHS[REGULAR].keys() & _WIDTHS[BOLD].keys() if letter >= " "}


class Style(NamedTuple):
    font: str
    size: float
    grey: float = 0  # 0 is black, 1 white

    @property
    def leading(self) -> float:
        return self.size * 1.25

    def width(self, text: str) -> float:
        return sum(map(_WIDTHS[self.font].__getitem__, text)) * self.size


TITLE = Style(BOLD, 15)
SUBJECT = Style(BOLD, 10.5)
HEADING = Style(BOLD, 8.5)
VALUE = Style(REGULAR, 9)
FIGURE = Style(BOLD, 9.5)
CELL = Style(REGULAR, 8)
TICKED = Style(BOLD, 8)
LABEL = Style(REGULAR, 7, 0.2)
NUMBER = Style(BOLD, 7)
NOTE = Style(REGULAR, 6.5, 0.3)


class Run(NamedTuple):
    x: float
    text: str
    style: Style


class Line(NamedTuple):
    runs: Sequence[Run]
    height: float

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        for x, text, style in self.runs:
            pen = canvas.beginText(left + x, top - self.height * 0.78)
            pen.setFont(style.font, style.size)
            pen.setFillGray(style.grey)
            pen.textOut(text)
            canvas.drawText(pen)


def printable(text: str) -> str:
    """One line, in which a character that the font lacks becomes its code: `[U+4E2D]`."""
    text = unicodedata.normalize("NFC", text).replace("\t", "    ")
    if _PRINTABLE.issuperset(text):
        return text
    return "".join(each if each in _PRINTABLE else f"[U+{ord(each):04X}]" for each in text)


def lines(text: str, style: Style, width: float, indent: float = 0, align: float = 0) -> list[Line]:
    """`align` is 0 for left, 0.5 for centred and 1 for right."""
    room = width - indent
    return [
        Line(
            [Run(indent + (align and align * (room - style.width(line))), line, style)],
            style.leading,
        )
        for paragraph in text.splitlines()
        for line in _wrapped(printable(paragraph), style, room)
    ]


def led(lead: str, lead_style: Style, text: str, style: Style, width: float) -> list[Line]:
    """Text that hangs beside a short lead, such as a box's official number."""
    indent = lead_style.width(printable(lead)) + 3
    if not lead or not text or indent > width / 2:
        return lines(lead, lead_style, width) + lines(text, style, width)
    first, *rest = lines(text, style, width, indent)
    return [first._replace(runs=[Run(0, printable(lead), lead_style), *first.runs]), *rest]


def shortened(text: str, style: Style, width: float) -> str:
    """For running heads, whose full text stands elsewhere."""
    line = printable(" ".join(text.split()))
    if style.width(line) <= width:
        return line
    return line[: _fitting(line, style, width - style.width("…"))] + "…"


def _wrapped(text: str, style: Style, width: float) -> Iterator[str]:
    while (end := _fitting(text, style, width)) < len(text):
        # Break at the last plain space; failing that after a hyphen, or within the word.
        head = re.match(r".*[^ ](?= )", text[: end + 1]) or re.match(r".+[-/]", text[:end])
        end = head.end() if head else end
        yield text[:end]
        text = text[end:].lstrip(" ")
        if not text:
            return
    yield text


def _fitting(text: str, style: Style, width: float) -> int:
    """How many characters fit: at least one, so that wrapping ends."""
    widths, room = _WIDTHS[style.font], width / style.size + 1e-6
    for index, letter in enumerate(text):
        room -= widths[letter]
        if room < 0:
            return max(index, 1)
    return len(text)
