"""Which sector a position lies in."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from fieldapp.doctrine import geometry
from fieldapp.journal.entry import Values

_EDGES_PER_BAND = 8


class Area:
    """An outline with its edges filed by latitude, so that a test looks at only a few."""

    def __init__(self, outline: Values) -> None:
        polygons = list(geometry.parts(outline, "Polygon"))
        latitudes = [vertex[1] for vertex in geometry.vertices(outline)]
        self._south, self._north = min(latitudes), max(latitudes)
        self._height = (self._north - self._south) / min(len(latitudes) / _EDGES_PER_BAND, 256) or 1
        self._bands: dict[int, list[tuple[int, Sequence[float], Sequence[float]]]]
        self._bands = defaultdict(list)
        for part, rings in enumerate(polygons):
            for ring in rings:
                for start, end in pairwise(ring):
                    low, high = sorted((self._band(start[1]), self._band(end[1])))
                    for band in range(low, high + 1):
                        self._bands[band].append((part, start, end))

    def holds(self, position: Sequence[float]) -> bool:
        lat, lon = position
        if not self._south <= lat <= self._north:
            return False
        inside: set[int] = set()
        for part, (x1, y1, *_z1), (x2, y2, *_z2) in self._bands[self._band(lat)]:
            if (y1 > lat) != (y2 > lat) and lon < x1 + (lat - y1) * (x2 - x1) / (y2 - y1):
                inside ^= {part}
        return bool(inside)

    def _band(self, lat: float) -> int:
        return int((lat - self._south) / self._height)
