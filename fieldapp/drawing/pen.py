"""Smooth shapes and bold text, in a square of 1000 units laid anywhere on any picture."""

import io
import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import pairwise

from PIL import Image, ImageDraw, ImageFont

from fieldapp.doctrine.marking import ARROWS
from fieldapp.drawing import fonts

SIDE = 1000
ORANGE = "#c2410c"
BLACK = "#111111"
GREY = "#666666"
CAPITAL = 0.73  # height of a capital letter, for a font size of 1
Point = tuple[float, float]
_OVERSAMPLING = 3  # Pillow does not smooth the edges of shapes
_MEASURING_SIZE = 200


@lru_cache(maxsize=32)
def _font(pixels: float) -> ImageFont.FreeTypeFont:
    # Read here, as FreeType cannot open every Windows path.
    return ImageFont.truetype(io.BytesIO(_font_file()), pixels)


@lru_cache(maxsize=1)
def _font_file() -> bytes:
    return fonts.BOLD.read_bytes()


def text_width(text: str) -> float:
    """For a font size of 1."""
    return _font(_MEASURING_SIZE).getlength(text) / _MEASURING_SIZE


class Pen:
    """Paints in the square of `image` that has its top left at `corner` and is `side` px wide."""

    def __init__(self, image: Image.Image, corner: Point = (0, 0), side: float = SIDE) -> None:
        self._image = image
        self._corner = corner
        self._scale = side / SIDE

    def _pixel(self, point: Point) -> Point:
        return self._corner[0] + point[0] * self._scale, self._corner[1] + point[1] * self._scale

    def text(self, middle: Point, text: str, size: float, colour: str) -> None:
        """One line, with its capitals centred on `middle`."""
        baseline = self._pixel((middle[0], middle[1] + size * CAPITAL / 2))
        font = _font(max(size * self._scale, 1))
        ImageDraw.Draw(self._image).text(baseline, text, colour, font, anchor="ms")

    def polygon(self, points: Sequence[Point], colour: str) -> None:
        xs, ys = zip(*map(self._pixel, points), strict=True)
        left, top = math.floor(min(xs)), math.floor(min(ys))
        size = (int(max(xs) - left + 1) * _OVERSAMPLING, int(max(ys) - top + 1) * _OVERSAMPLING)
        mask = Image.new("L", size)
        outline = [
            ((x - left) * _OVERSAMPLING, (y - top) * _OVERSAMPLING)
            for x, y in zip(xs, ys, strict=True)
        ]
        ImageDraw.Draw(mask).polygon(outline, 255)
        self._image.paste(colour, (left, top), mask.reduce(_OVERSAMPLING))

    def line(self, points: Sequence[Point], thickness: float, colour: str) -> None:
        """Straight strokes with square ends, so that right angles close."""
        half = thickness / 2
        for start, end in pairwise(points):
            far = math.dist(start, end) + half
            angle = math.atan2(end[1] - start[1], end[0] - start[0])
            stroke = [(-half, -half), (far, -half), (far, half), (-half, half)]
            self.polygon(_turned(stroke, angle, start), colour)

    def arrow(self, middle: Point, length: float, direction: str, colour: str) -> None:
        side = [(-0.5, 0.09), (0.06, 0.09), (0.06, 0.29)]
        shape = [*side, (0.5, 0), *((x, -y) for x, y in reversed(side))]
        angle = (ARROWS.index(direction) - ARROWS.index("e")) * math.tau / len(ARROWS)
        self.polygon(_turned([(x * length, y * length) for x, y in shape], angle, middle), colour)


def _turned(points: Sequence[Point], angle: float, origin: Point) -> list[Point]:
    cos, sin = math.cos(angle), math.sin(angle)
    return [(origin[0] + x * cos - y * sin, origin[1] + x * sin + y * cos) for x, y in points]


def png(paint: Callable[[Pen], None]) -> bytes:
    """What `paint` draws on a white square."""
    image = Image.new("RGB", (SIDE, SIDE), "white")
    paint(Pen(image))
    output = io.BytesIO()
    image.save(output, "PNG", compress_level=3)
    return output.getvalue()
