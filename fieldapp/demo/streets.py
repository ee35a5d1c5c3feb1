"""The lie of the town: its edge, river and streets. A point is metres east + 1j * metres north."""

import cmath
import math
from collections import deque
from collections.abc import Iterator
from itertools import pairwise
from random import Random
from typing import NamedTuple

from fieldapp.demo import words

STEP = 8  # between the points of a street
SQUARE_RADIUS = 30
RIVER_HALF_WIDTH = 13
_BLOCK = 30  # a lane that comes this close to another street joins it


class Street(NamedTuple):
    name: str
    points: list[complex]


class Land:
    """Main roads fan out from the square and cut the town into wedges."""

    def __init__(self, random: Random, radius: float) -> None:
        self.radius = radius
        self.block_reach = min(110, 0.7 * radius)  # keeps a block under one hectare
        self._phases = [random.uniform(0, math.tau) for _road in words.ROADS]

    def edge(self, angle: float) -> float:
        bulges = 0.1 * math.sin(3 * angle + self._phases[0]) + 0.16 * math.cos(2 * angle)
        return self.radius * (1 + bulges + 0.04 * math.sin(5 * angle + self._phases[1]))

    def remoteness(self, point: complex) -> float:
        """0 on the square, 1 at the edge of the town."""
        return abs(point) / self.edge(cmath.phase(point))

    def bearing(self, road: int, distance: float) -> float:
        """Where a main road lies at this distance from the square. Road 6 is road 0, a turn on."""
        phase = self._phases[road % len(words.ROADS)]
        bend = 24 * math.sin(distance / 95 + phase) / (distance + 90)
        return (road + 0.3) * math.tau / len(words.ROADS) + 0.14 * math.sin(3 * phase) + bend

    def road(self, road: int, reach: float) -> list[complex]:
        """From the square until its remoteness is `reach`."""
        points = [cmath.rect(SQUARE_RADIUS, self.bearing(road, SQUARE_RADIUS))]
        while self.remoteness(points[-1]) < reach:
            distance = abs(points[-1]) + STEP
            points.append(cmath.rect(distance, self.bearing(road, distance)))
        return points

    def wedge_of(self, point: complex) -> int:
        first = self.bearing(0, abs(point))
        angle = first + (cmath.phase(point) - first) % math.tau
        return sum(self.bearing(road, abs(point)) <= angle for road in range(1, len(words.ROADS)))

    def outline(self, wedges: range) -> list[complex]:
        out, back = self.road(wedges.start, 1.04), self.road(wedges.stop, 1.04)
        first, last = (
            self.bearing(wedges.start, abs(out[-1])),
            self.bearing(wedges.stop, abs(back[-1])),
        )
        angles = [first + (last - first) * part / 24 for part in range(1, 24)]
        rim = [cmath.rect(1.05 * self.edge(angle), angle) for angle in angles]
        return [0j, *out, *rim, *reversed(back)]

    def block(self, wedge: int) -> list[complex]:
        """The part of a wedge that is nearest the square."""
        reach = self.block_reach
        distances = [reach * part / 8 for part in range(2, 9)]
        out, back = (
            [cmath.rect(each, self.bearing(road, each)) for each in distances]
            for road in (wedge, wedge + 1)
        )
        first, last = self.bearing(wedge, reach), self.bearing(wedge + 1, reach)
        rim = [cmath.rect(reach, first + (last - first) * part / 8) for part in range(1, 8)]
        return [0j, *out, *rim, *reversed(back)]

    def river_at(self, east: float) -> float:
        meanders = 34 * math.sin(east / 120 + self._phases[2]) + 8 * math.sin(east / 53)
        return -0.42 * self.radius + 0.16 * east + meanders

    def bank(self, offset: float, reach: float) -> list[complex]:
        """A line beside the river, `offset` metres north of its middle."""
        span = int(1.7 * self.radius)
        line = (complex(east, self.river_at(east) + offset) for east in range(-span, span, STEP))
        return [point for point in line if self.remoteness(point) < reach]

    def is_by_river(self, point: complex, margin: float) -> bool:
        return abs(point.imag - self.river_at(point.real)) < RIVER_HALF_WIDTH + margin


class Network:
    """Lanes branch off streets and wander until they meet another, as old towns grow."""

    def __init__(self, random: Random, land: Land, parks: list[tuple[complex, float]]) -> None:
        self.streets: list[Street] = []
        self._random, self._land, self._parks = random, land, parks
        self._cells: dict[tuple[int, int], list[complex]] = {}
        self._add(words.SQUARE, [cmath.rect(SQUARE_RADIUS, n * math.tau / 24) for n in range(25)])
        for road, name in enumerate(words.ROADS):
            self._add(name, land.road(road, 1.3))
        for side, name in zip((1, -1), words.QUAYS, strict=True):
            self._add(name, land.bank(side * (RIVER_HALF_WIDTH + 9), 0.98))
        self._grow()

    def _grow(self) -> None:
        names = words.street_names(self._random)
        waiting = deque(self.streets[1:])
        while waiting:
            for start, heading in self._junctions(waiting.popleft()):
                if len(points := self._lane(start, heading)) > 5:
                    waiting.append(self._add(next(names), points))

    def _junctions(self, street: Street) -> Iterator[tuple[complex, complex]]:
        for side in (1j, -1j):
            wait = self._random.randint(4, 7)
            for here, ahead in pairwise(street.points[:-3]):
                wait -= 1
                if wait <= 0 and self._land.remoteness(here) < 0.95:
                    wait = self._random.randint(7, 11)
                    skew = cmath.rect(1, self._random.uniform(-0.2, 0.2))
                    yield here, (ahead - here) / abs(ahead - here) * side * skew

    def _lane(self, start: complex, heading: complex) -> list[complex]:
        points, curve = [start], self._random.uniform(-0.04, 0.04)
        for step in range(self._random.randint(18, 40)):
            curve = 0.9 * curve + self._random.uniform(-0.025, 0.025)
            heading *= cmath.rect(1, curve)
            point = points[-1] + STEP * heading
            if not self._is_open(point):
                break
            near = self._nearest(point)
            if near is not None and abs(near - point) < min(_BLOCK, 0.8 * STEP * (step + 1)):
                turn = abs(cmath.phase((near - points[-1]) / heading))
                if step < 3 or turn > 0.9:
                    return points if step > 8 else []
                parts = math.ceil(abs(near - points[-1]) / STEP)
                last = points[-1]
                return points + [last + (near - last) * (n + 1) / parts for n in range(parts)]
            points.append(point)
        return points

    def _is_open(self, point: complex) -> bool:
        return (
            self._land.remoteness(point) < 0.98
            and not self._land.is_by_river(point, 6)
            and all(abs(point - centre) > radius + 4 for centre, radius in self._parks)
        )

    def _nearest(self, point: complex) -> complex | None:
        column, row = _cell(point)
        around = (
            other
            for east in (-1, 0, 1)
            for north in (-1, 0, 1)
            for other in self._cells.get((column + east, row + north), ())
        )
        return min(around, key=lambda other: abs(other - point), default=None)

    def _add(self, name: str, points: list[complex]) -> Street:
        self.streets.append(Street(name, points))
        for point in points:
            self._cells.setdefault(_cell(point), []).append(point)
        return self.streets[-1]


def _cell(point: complex) -> tuple[int, int]:
    return int(point.real // _BLOCK), int(point.imag // _BLOCK)
