"""A GeoPackage's geometry: a short header, then well-known binary."""

import math
import struct
from typing import Any

from fieldapp.exchange.features import DEPTH_LIMIT
from fieldapp.exchange.gathering import Budget, combined, path
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

_ENVELOPES = (0, 32, 48, 48, 64)
_EMPTY = 0b10000


def geometry(blob: object, budget: Budget) -> Values | None:
    if blob is None:
        return None
    try:
        if not isinstance(blob, bytes) or not blob.startswith(b"GP"):
            raise ValueError("no header")
        if blob[3] & _EMPTY:
            return None
        return _Cursor(blob, 8 + _ENVELOPES[blob[3] >> 1 & 7], budget).shape(DEPTH_LIMIT // 4)
    except (ValueError, IndexError, struct.error) as error:
        raise Refusal(_("Its geometry is damaged. Export the layer again.")) from error


class _Cursor:
    def __init__(self, blob: bytes, start: int, budget: Budget) -> None:
        self._blob, self._at, self._budget, self._order = blob, start, budget, "<"

    def shape(self, room: int) -> Values | None:
        if not room:
            raise Refusal(_("Values may be nested at most %(limit)s deep.", limit=DEPTH_LIMIT // 4))
        self._order = "><"[self._take("B")[0]]
        extra, kind = divmod(self._take("I")[0], 1000)
        width = (2, 3, 3, 4)[extra]  # with Z, M or both, which are not kept
        if kind == 1:
            self._budget.vertices(1)
            pair = self._take(f"{width}d")[:2]
            empty = all(map(math.isnan, pair))
            return None if empty else {"type": "Point", "coordinates": _finite(pair)}
        if kind == 2:
            return path(self._line(width))
        if kind == 3:
            rings = [ring for _ring in self._several() if (ring := self._line(width))]
            return {"type": "Polygon", "coordinates": rings} if rings else None
        if kind in (4, 5, 6, 7, 11, 12):
            return combined([self.shape(room - 1) for _part in self._several()])
        raise Refusal(_("3D surfaces and curves cannot be read. Export the layer as polygons."))

    def _several(self) -> range:
        (count,) = self._take("I")
        self._budget.values(count)
        return range(count)

    def _line(self, width: int) -> list[list[float]]:
        (count,) = self._take("I")
        self._budget.vertices(count)
        numbers = self._take(f"{count * width}d")
        return [_finite(numbers[at : at + 2]) for at in range(0, len(numbers), width)]

    def _take(self, layout: str) -> tuple[Any, ...]:
        values = struct.unpack_from(self._order + layout, self._blob, self._at)
        self._at += struct.calcsize(self._order + layout)
        return values


def _finite(pair: tuple[float, ...]) -> list[float]:
    if not math.isfinite(pair[0] + pair[1]):
        raise ValueError(pair)
    return list(pair)
