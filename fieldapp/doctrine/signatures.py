"""A drawn signature, as text: strokes parted by `;`, each a run of `x,y` points."""

import re

from fieldapp.language import _
from fieldapp.refusal import Refusal

WIDTH, HEIGHT = 600, 200
POINT_LIMIT = 2000
Stroke = list[tuple[int, int]]
_POINT = re.compile("([0-9]{1,3}),([0-9]{1,3})")


def strokes(text: str) -> list[Stroke]:
    if text.count(",") > POINT_LIMIT:
        raise Refusal(_("This signature is too long. Clear it and sign again."))
    found = [[*map(_point, stroke.split())] for stroke in text.split(";")]
    return [stroke for stroke in found if stroke]


def _point(text: str) -> tuple[int, int]:
    match = _POINT.fullmatch(text)
    if not match or int(match[1]) > WIDTH or int(match[2]) > HEIGHT:
        raise Refusal(_("This signature is damaged. Clear it and sign again."))
    return int(match[1]), int(match[2])


def path(text: str) -> str:
    """As an SVG path. Each stroke repeats its first point, so that a dot shows."""
    runs = (" ".join(f"{x},{y}" for x, y in [each[0], *each]) for each in strokes(text))
    return "".join(f"M{run}" for run in runs)
