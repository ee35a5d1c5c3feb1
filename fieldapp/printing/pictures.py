"""Pictures in a box, and the grid that stands for one on a blank form."""

import io
from collections.abc import Sequence
from typing import NamedTuple

from PIL import Image
from reportlab import rl_config
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from fieldapp.forms import pictures
from fieldapp.forms.definition import Field
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import is_blank
from fieldapp.language import _
from fieldapp.printing import text
from fieldapp.printing.rows import Item

rl_config.useA85 = 0  # ASCII85 is encoded in pure Python, and makes pictures a quarter larger
_USUAL_HEIGHT = 130  # millimetres, unless the field has a `max`
_TALLEST, _TALLEST_IN_LANDSCAPE = 620, 440  # a sheet must hold it under its headings
_PIXELS_PER_POINT = 250 / 72
_SQUARE = 5 * mm
_AIR = 2


class Picture(NamedTuple):
    content: bytes
    size: tuple[float, float]
    indent: float

    @property
    def height(self) -> float:
        return self.size[1] + 2 * _AIR

    def draw(self, canvas: Canvas, left: float, top: float) -> None:
        reader = ImageReader(io.BytesIO(self.content))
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
    if not page.values:
        return [Grid(width, height)]
    if is_blank(value := page.values.get(field.key)):
        return []
    content = pictures.content(value or {}, page.blobs.get)
    if content is None:
        return text.lines(_("This picture has not arrived yet."), text.VALUE, width)
    try:
        return [_fitted(content, width, height)]
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return text.lines(_("This picture is damaged and cannot be printed."), text.VALUE, width)


def _fitted(content: bytes, width: float, height: float) -> Picture:
    with Image.open(io.BytesIO(content)) as image:
        scale = min(width / image.width, height / image.height)
        size = (image.width * scale, image.height * scale)
        return Picture(_reduced(image, max(size)), size, (width - size[0]) / 2)


def _reduced(image: Image.Image, points: float) -> bytes:
    """On white, with no more pixels than a printer shows, and with no EXIF."""
    is_photo = image.format != "PNG"
    pixels = round(points * _PIXELS_PER_POINT)
    image.thumbnail((pixels, pixels), reducing_gap=1)
    flat, clear = Image.new("RGB", image.size, "white"), image.convert("RGBA")
    flat.paste(clear, mask=clear)
    output = io.BytesIO()
    flat.save(output, "JPEG" if is_photo else "PNG", quality=85, compress_level=1)
    return output.getvalue()
