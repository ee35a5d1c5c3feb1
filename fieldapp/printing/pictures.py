"""Pictures in a box, and the grid that stands for one on a blank form."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from PIL import Image
from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fieldapp.forms.definition import Field
from fieldapp.forms.sheet import Page
from fieldapp.language import _
from fieldapp.printing import picture_content, text
from fieldapp.printing.rows import Item

rl_config.useA85 = 0  # ASCII85 is encoded in pure Python, and makes pictures a quarter larger
_USUAL_HEIGHT = 130  # millimetres, unless the field has a `max`
_TALLEST, _TALLEST_IN_LANDSCAPE = 620, 440  # a sheet must hold it under its headings
_PIXELS_PER_POINT = 250 / 72
_SQUARE = 5 * mm
_AIR = 2
_DAMAGED = (OSError, ValueError, SyntaxError, Image.DecompressionBombError)


class Picture(NamedTuple):
    content: bytes
    size: tuple[float, float]
    indent: float

    @property
    def height(self) -> float:
        return self.size[1] + 2 * _AIR

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        try:
            reader = ImageReader(_reduced(self.content, max(self.size)))
        except _DAMAGED:
            for line in _damaged(self.size[0] + 2 * self.indent):
                line.draw(canvas, left, top)
                top -= line.height
            return
        canvas.drawImage(reader, left + self.indent, top - _AIR - self.size[1], *self.size)


class Grid(NamedTuple):
    width: float
    height: float

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        across, down = int(self.width // _SQUARE), int((self.height - _AIR) // _SQUARE)
        left += (self.width - across * _SQUARE) / 2
        canvas.saveState()
        canvas.setStrokeGray(0.75)
        canvas.setLineWidth(0.3)
        canvas.grid(
            [left + step * _SQUARE for step in range(across + 1)],
            [top - _AIR - step * _SQUARE for step in range(down + 1)],
        )
        canvas.restoreState()


def items(field: Field, page: Page, width: float) -> Sequence[Item]:
    """As large as the box allows, and never stretched."""
    limit = _TALLEST_IN_LANDSCAPE if page.form.landscape else _TALLEST
    height = min((field.max or _USUAL_HEIGHT) * mm, limit)
    value = {"diagram": field.diagram} if field.diagram else page.values.get(field.key)
    if not value:
        return [] if page.values else [Grid(width, height)]
    content = picture_content.content(value, page.blobs.get)
    caption = text.lines(value.get("caption") or "", text.CELL, width)
    return [*_fitted(content, width, height), *caption]


def _fitted(content: bytes | None, width: float, height: float) -> Sequence[Item]:
    if content is None:
        return text.lines(_("This picture has not arrived yet."), text.VALUE, width)
    try:
        with Image.open(io.BytesIO(content)) as image:
            scale = min(width / image.width, height / image.height)
            size = (image.width * scale, image.height * scale)
    except _DAMAGED:
        return _damaged(width)
    return [Picture(content, size, (width - size[0]) / 2)]


def _damaged(width: float) -> list[text.Line]:
    return text.lines(_("This picture is damaged and cannot be printed."), text.VALUE, width)


def _reduced(content: bytes, points: float) -> Image.Image | io.BytesIO:
    """On white, with no more pixels than a printer shows, and with no EXIF."""
    pixels = max(1, round(points * _PIXELS_PER_POINT))
    with Image.open(io.BytesIO(content)) as image:
        lossless = image.format == "PNG"
        image.thumbnail((pixels, pixels), reducing_gap=1)
        clear = image.convert("RGBA")
    flat, output = Image.new("RGB", clear.size, "white"), io.BytesIO()
    flat.paste(clear, mask=clear)
    if lossless:  # ReportLab compresses its pixels itself
        return flat
    flat.save(output, "JPEG", quality=85)
    return io.BytesIO(output.getvalue())
