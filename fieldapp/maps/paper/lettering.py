"""Words on a map. They are only ever drawn, never parsed, so they stay as typed."""

import io
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from PIL import ImageFont

from fieldapp.drawing import fonts

INK, MUTED, WHITE = "#111a24", "#55616f", "#ffffff"
_MEASURING_SIZE = 100
_IN_NO_FONT = "\U0010ffff"


class Style(NamedTuple):
    size: float  # in millimetres
    bold: bool = False
    colour: str = INK

    def width(self, text: str) -> float:
        return font(_MEASURING_SIZE, self.bold).getlength(text) * self.size / _MEASURING_SIZE


@lru_cache(maxsize=32)
def font(pixels: int, bold: bool) -> ImageFont.FreeTypeFont:
    # Read here, as FreeType cannot open every Windows path.
    return ImageFont.truetype(io.BytesIO(_font_file(bold)), pixels)


@lru_cache(maxsize=2)
def _font_file(bold: bool) -> bytes:
    return (fonts.BOLD if bold else fonts.REGULAR).read_bytes()


@lru_cache(maxsize=4096)
def is_drawn(letter: str) -> bool:
    if unicodedata.category(letter).startswith("C"):
        return False
    face = font(12, True)
    return bytes(face.getmask(letter)) != bytes(face.getmask(_IN_NO_FONT))


def printable(text: str, limit: int = 60) -> str:
    """One line, in which a character that the font lacks becomes its code: `[U+4E2D]`."""
    line = unicodedata.normalize("NFC", " ".join(text.split()))
    line = line if len(line) <= limit else line[: limit - 1] + "…"
    return "".join(each if is_drawn(each) else f"[U+{ord(each):04X}]" for each in line)


def wrapped(text: str, style: Style, width: float) -> list[str]:
    lines: list[str] = []
    for word in text.split(" "):
        if lines and style.width(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
