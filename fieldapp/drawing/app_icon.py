"""The home-screen icon: the V of static/icon.svg, on its grid of 64."""

from functools import cache
from io import BytesIO

from PIL import Image, ImageDraw

_UNIT = 16  # drawn large, then reduced, since Pillow does not smooth edges


@cache
def png(side: int, maskable: bool) -> bytes:
    """A maskable icon fills its square, and keeps its V within the circle that no mask cuts."""
    image = Image.new("RGBA", (64 * _UNIT, 64 * _UNIT), "#d9480f00")
    pen = ImageDraw.Draw(image)
    pen.rounded_rectangle((0, 0, *image.size), 0 if maskable else 12 * _UNIT, "#d9480f")
    scale = _UNIT * (0.8 if maskable else 1)
    corners = [(-15, -16), (0, 16), (15, -16)]
    points = [(32 * _UNIT + x * scale, 32 * _UNIT + y * scale) for x, y in corners]
    pen.line(points, "white", round(8 * scale))
    for point in points:
        pen.circle(point, 4 * scale, "white")
    content = BytesIO()
    image.resize((side, side), Image.Resampling.LANCZOS).save(content, "PNG")
    return content.getvalue()
