"""Lines, polygons and text in a sketch's own units."""

import io
import math
from collections.abc import Sequence

from PIL import Image, ImageDraw, ImageOps

from fieldapp.doctrine.sketch import SIDE
from fieldapp.doctrine.sketch_figures import INK, Part, Point, placed
from fieldapp.drawing.pen import CAPITAL, _font, text_width

_OVERSAMPLING = 2  # Pillow does not smooth the edges of shapes
_WIDEST_TURNED_TEXT = 2000  # pixels; a longer label is drawn smaller, then enlarged


class Canvas:
    """`width` pixels for `units` across, and a sheet's side in height."""

    def __init__(self, width: int, units: float) -> None:
        self._scale = width * _OVERSAMPLING / units
        size = (width * _OVERSAMPLING, round(width * SIDE / units) * _OVERSAMPLING)
        self._image = Image.new("RGB", size, "white")
        self._draw = ImageDraw.Draw(self._image)

    def _pixels(self, points: Sequence[Point]) -> list[Point]:
        return [(x * self._scale, y * self._scale) for x, y in points]

    def line(self, points: Sequence[Point], width: float, colour: str) -> None:
        pixels, thickness = self._pixels(points), max(1, round(width * self._scale))
        self._draw.line(pixels, colour, thickness)
        for point in pixels if thickness > 2 else ():
            self._draw.circle(point, (thickness - 1) / 2, colour)

    def fill(self, points: Sequence[Point], colour: str) -> None:
        self._draw.polygon(self._pixels(points), colour)

    def write(self, start: Point, text: str, size: float, colour: str = INK) -> None:
        font = _font(max(1, size * self._scale))
        self._draw.text(self._pixels([start])[0], text, colour, font, anchor="ls")

    def label(self, middle: Point, text: str, size: float, colour: str, angle: float = 0) -> None:
        """Centred, with a white edge that keeps it readable on a photo."""
        across = (text_width(text) + 1) * size * self._scale
        zoom = max(1, across / _WIDEST_TURNED_TEXT)
        pixels = max(1, size * self._scale / zoom)
        strip = Image.new("RGBA", (math.ceil(across / zoom), math.ceil(2 * pixels)), "#ffffff00")
        ImageDraw.Draw(strip).text(
            (strip.width / 2, strip.height / 2 + pixels * CAPITAL / 2),
            text,
            colour,
            _font(pixels),
            anchor="ms",
            stroke_width=pixels / 9,
            stroke_fill="white",
        )
        self._paste_turned(strip, self._pixels([middle])[0], zoom, angle)

    def _paste_turned(self, strip: Image.Image, middle: Point, zoom: float, angle: float) -> None:
        w, h = strip.width / 2, strip.height / 2
        xs, ys = zip(
            *placed([(-w, -h), (w, -h), (w, h), (-w, h)], middle, zoom, angle), strict=True
        )
        left, top = max(0, int(min(xs))), max(0, int(min(ys)))
        right, bottom = min(self._image.width, max(xs)), min(self._image.height, max(ys))
        if right <= left or bottom <= top:
            return
        (a, d), (b, e) = placed([(1, 0), (0, 1)], (0, 0), 1 / zoom, -angle)
        [(c, f)] = placed([(left - middle[0], top - middle[1])], (w, h), 1 / zoom, -angle)
        size = (math.ceil(right - left), math.ceil(bottom - top))
        turned = strip.transform(
            size, Image.Transform.AFFINE, (a, b, c, d, e, f), Image.Resampling.BILINEAR
        )
        self._image.paste(turned, (left, top), turned)

    def figure(self, parts: Sequence[Part], at: Point, size: float, angle: float = 0) -> None:
        zoom = size / 100
        for part in parts:
            if "line" in part:
                points = placed(part["line"], at, zoom, angle)
                self.line(points, part["width"] * zoom, part["colour"])
            elif "fill" in part:
                self.fill(placed(part["fill"], at, zoom, angle), part["colour"])
            else:
                [middle] = placed([part["at"]], at, zoom, angle)
                self.label(middle, part["text"], part["size"] * zoom, part["colour"], angle)

    def photo(self, content: bytes) -> None:
        """Whole, in the middle of the sheet."""
        side = self._image.height
        with Image.open(io.BytesIO(content)) as photo:
            photo.draft("RGB", (side, side))
            fitted = ImageOps.contain(photo.convert("RGB"), (side, side))
        self._image.paste(fitted, ((side - fitted.width) // 2, (side - fitted.height) // 2))

    def png(self) -> bytes:
        output = io.BytesIO()
        self._image.reduce(_OVERSAMPLING).save(output, "PNG", compress_level=3)
        return output.getvalue()
