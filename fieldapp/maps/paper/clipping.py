"""Cutting shapes to a box, so that a limit a hundred kilometres long costs nothing to draw."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from fieldapp.maps.paper.viewport import Point

Box = tuple[float, float, float, float]  # left, top, right, bottom
Path = Sequence[Point]


def bounds(path: Path) -> Box:
    xs, ys = zip(*path, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def cut_ring(ring: Path, box: Box) -> Path:
    for axis, limit, sign in _crossed(ring, box):
        kept = []
        for start, end in pairwise([*ring, *ring[:1]]):
            before, after = (start[axis] - limit) * sign, (end[axis] - limit) * sign
            if before >= 0:
                kept.append(start)
            if (before >= 0) != (after >= 0):
                kept.append(between(start, end, before / (before - after)))
        ring = kept
    return ring


def cut_line(line: Path, box: Box) -> list[Path]:
    pieces = [line]
    for side in _crossed(line, box):
        pieces = [part for piece in pieces for part in _within(piece, *side)]
    return [piece for piece in pieces if len(piece) > 1]


def dashes(line: Path, dash: float, gap: float) -> Iterator[Path]:
    piece, left, drawn = [line[0]], dash, True
    for start, end in pairwise(line):
        while (length := math.dist(start, end)) > left:
            start = between(start, end, left / length)
            if drawn:
                yield [*piece, start]
            piece, left, drawn = [start], gap if drawn else dash, not drawn
        piece.append(end)
        left -= length
    if drawn:
        yield piece


def _crossed(path: Path, box: Box) -> list[tuple[int, float, int]]:
    """The sides of the box that the path goes beyond: axis, limit, and which way is inside."""
    sides = zip((0, 1, 0, 1), box, (1, 1, -1, -1), bounds(path), strict=True)
    return [(axis, limit, sign) for axis, limit, sign, far in sides if (far - limit) * sign < 0]


def _within(line: Path, axis: int, limit: float, sign: int) -> Iterator[Path]:
    piece = [line[0]] if (line[0][axis] - limit) * sign >= 0 else []
    for start, end in pairwise(line):
        before, after = (start[axis] - limit) * sign, (end[axis] - limit) * sign
        if (before >= 0) != (after >= 0):
            piece.append(between(start, end, before / (before - after)))
        if after >= 0:
            piece.append(end)
        elif piece:
            yield piece
            piece = []
    if piece:
        yield piece
