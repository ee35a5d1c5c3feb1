"""Sorting a Shapefile's rings into polygons, by which lies inside which.

The format tells holes by the way they turn, but programs get that wrong.
"""

from itertools import pairwise

from fieldapp.doctrine.geometry import Ring
from fieldapp.language import _
from fieldapp.refusal import Refusal

STEP_LIMIT = 20_000_000


class Sorter:
    """One for a file, so that the work is bounded for all of its features together."""

    def __init__(self) -> None:
        self._steps = 0

    def polygons(self, rings: list[Ring]) -> list[list[Ring]]:
        self._spend(len(rings) ** 2 // 2)
        found: list[list[Ring]] = []
        seen: list[tuple[tuple[float, ...], Ring, list[Ring] | None]] = []
        for ring in sorted(rings, key=lambda each: -abs(_area(each))):
            xs, ys = zip(*ring, strict=True)
            west, south, east, north = box = min(xs), min(ys), max(xs), max(ys)
            around = (
                polygon
                for (w, s, e, n), other, polygon in reversed(seen)
                if w <= west and s <= south and east <= e and north <= n
                if self._holds(other, ring)
            )
            parent = next(around, None)  # None inside a hole, too: that is an island
            turned = ring if (_area(ring) > 0) == (parent is None) else ring[::-1]
            if parent:
                parent.append(turned)
            else:
                found.append([turned])
            seen.append((box, ring, None if parent else found[-1]))
        return found

    def _holds(self, outer: Ring, inner: Ring) -> bool:
        """Tried at the middle of a side, since a hole may touch its outline at a corner."""
        self._spend(len(outer))
        start, end = next(((a, b) for a, b in pairwise(inner) if a != b), (inner[0], inner[0]))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        crossings = sum(
            x < a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1])
            for a, b in pairwise([*outer, outer[0]])
            if (a[1] > y) != (b[1] > y)
        )
        return crossings % 2 == 1 and inner != outer

    def _spend(self, steps: int) -> None:
        self._steps += steps
        if self._steps > STEP_LIMIT:
            raise Refusal(_("Its polygons have too many parts and holes. Save it as a GeoPackage."))


def _area(ring: Ring) -> float:
    """Positive if it turns anticlockwise, as a GeoJSON outline does."""
    return sum((a[0] - b[0]) * (a[1] + b[1]) for a, b in pairwise([*ring, ring[0]]))
