"""A picture drawn on in millimetres, which remembers where words and symbols already stand."""

import math
from collections.abc import Sequence

from PIL import Image, ImageChops, ImageDraw

from fieldapp.maps.paper import clipping
from fieldapp.maps.paper.clipping import Box, Path
from fieldapp.maps.paper.lettering import WHITE, Style, font
from fieldapp.maps.paper.viewport import Point

_CELL = 0.5
_HALO = 0.35


def around(middle: Point, width: float, height: float) -> Box:
    x, y = middle
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


class Canvas:
    def __init__(self, size: Point, density: float) -> None:
        """`density` is in pixels per millimetre."""
        self.size = size
        self.density = density
        self.image = Image.new("RGB", self.pixel(size), WHITE)
        self._draw = ImageDraw.Draw(self.image)
        self._reach = (-5, -5, size[0] + 5, size[1] + 5)
        self._taken = [0] * (int(size[1] / _CELL) + 1)  # for each row of cells, a bit per cell

    def pixel(self, point: Point) -> tuple[int, int]:
        return round(point[0] * self.density), round(point[1] * self.density)

    def claim(self, *boxes: Box, force: bool = False) -> bool:
        """Take all these boxes, if they are free and on the picture."""
        cells = []
        for left, top, right, bottom in boxes:
            if not force and (min(left, top) < 0 or right > self.size[0] or bottom > self.size[1]):
                return False
            first, last = (max(0, round(x / _CELL)) for x in (left, right))
            rows = range(max(0, round(top / _CELL)), min(round(bottom / _CELL), len(self._taken)))
            cells += [(row, (1 << last) - (1 << first)) for row in rows]
        if not force and any(self._taken[row] & bits for row, bits in cells):
            return False
        for row, bits in cells:
            self._taken[row] |= bits
        return True

    def line(self, path: Path, colour: str, width: float, dash: Point | None = None) -> None:
        pixels = self._thickness(width)
        for piece in clipping.cut_line(path, self._reach):
            for part in clipping.dashes(piece, *dash) if dash else [piece]:
                points = list(map(self.pixel, part))
                self._draw.line(points, colour, pixels, "curve" if pixels > 4 else None)

    def fill(self, rings: Sequence[Path], colour: str, hatched: bool = False) -> None:
        """A ring inside another is a hole."""
        cut = (clipping.cut_ring(ring, self._reach) for ring in rings)
        outlines = [list(map(self.pixel, ring)) for ring in cut if len(ring) > 2]
        if len(outlines) == 1 and not hatched:
            self._draw.polygon(outlines[0], colour)
        elif outlines:
            box = clipping.bounds([point for outline in outlines for point in outline])
            left, top, right, bottom = map(int, box)
            mask = Image.new("1", (right - left + 1, bottom - top + 1))
            for outline in outlines:
                _flip(mask, [(x - left, y - top) for x, y in outline])
            self.image.paste(colour, (left, top), self._hatching(mask) if hatched else mask)

    def plate(self, box: Box, fill: str | None, edge: str, width: float, radius: float = 0) -> None:
        corners = (*self.pixel(box[:2]), *self.pixel(box[2:]))
        if 2 * radius >= box[2] - box[0] - 1e-6:
            self._draw.ellipse(corners, fill, edge, self._thickness(width))
        else:
            rounding = round(radius * self.density)
            self._draw.rounded_rectangle(corners, rounding, fill, edge, self._thickness(width))

    def disc(self, middle: Point, radius: float, fill: str | None, edge: str, width: float) -> None:
        self.plate(around(middle, 2 * radius, 2 * radius), fill, edge, width, radius)

    def write(
        self, at: Point, text: str, style: Style, anchor: str = "mm", halo: bool = True
    ) -> None:
        face = font(self._thickness(style.size), style.bold)
        stroke = self._thickness(_HALO) if halo else 0
        self._draw.text(
            self.pixel(at), text, style.colour, face, anchor, stroke_width=stroke, stroke_fill=WHITE
        )

    def write_turned(self, middle: Point, text: str, style: Style, angle: float) -> None:
        """`angle` is in radians, clockwise."""
        slip = Canvas((style.width(text) + 2, style.size * 2), self.density)
        slip.image = Image.new("RGBA", slip.image.size, WHITE + "00")
        slip._draw = ImageDraw.Draw(slip.image)
        slip.write((slip.size[0] / 2, slip.size[1] / 2), text, style)
        turned = slip.image.rotate(-math.degrees(angle), Image.Resampling.BICUBIC, expand=True)
        x, y = self.pixel(middle)
        self.image.paste(turned, (x - turned.width // 2, y - turned.height // 2), turned)

    def _thickness(self, width: float) -> int:
        return max(1, round(width * self.density))

    def _hatching(self, mask: Image.Image) -> Image.Image:
        lines = Image.new("1", mask.size)
        draw = ImageDraw.Draw(lines)
        for x in range(0, mask.width + mask.height, self._thickness(2)):
            draw.line([(x, 0), (x - mask.height, mask.height)], 1, self._thickness(0.18))
        return ImageChops.logical_and(mask, lines)


def _flip(mask: Image.Image, outline: Path) -> None:
    left, top, right, bottom = map(int, clipping.bounds(outline))
    under = mask.crop((left, top, right + 1, bottom + 1))
    shape = Image.new("1", under.size)
    ImageDraw.Draw(shape).polygon([(x - left, y - top) for x, y in outline], 1)
    mask.paste(ImageChops.logical_xor(under, shape), (left, top))
