"""What is painted on walls: the V of a victim location and the box of a worksite."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.doctrine.times import MINUTE

# What each kind of mark does to the (live, dead) counts of its location, per person.
EFFECTS = {
    "possible": (0, 0),
    "live": (1, 0),
    "dead": (0, 1),
    "extracted": (-1, 0),
    "died": (-1, 1),
    "removed": (0, -1),
}
ARROWS = ("n", "ne", "e", "se", "s", "sw", "w", "nw")  # as on the page: "n" points up
# Confirmations this close together are one count being tapped in, so one line of paint.
SAME_LINE = 10 * MINUTE


class Mark(NamedTuple):
    at: int
    type: str
    people: int = 1
    location: str = ""


class Line(NamedTuple):
    letter: str  # L or D
    people: int
    struck: bool = False

    @property
    def text(self) -> str:
        return f"{self.letter}-{self.people}"


@dataclass
class VictimMark:
    """A location's V. `shortfall` is the first mark that took out more people than were there."""

    lines: list[Line] = field(default_factory=list)
    shortfall: Mark | None = None
    _wet_since: dict[str, int] = field(default_factory=dict)

    @property
    def live(self) -> int:
        return self._standing("L")

    @property
    def dead(self) -> int:
        return self._standing("D")

    def apply(self, mark: Mark) -> None:
        if mark.type not in ("live", "dead"):
            self._wet_since.clear()
        for letter, effect in zip("LD", EFFECTS[mark.type], strict=True):
            if effect:
                self._rewrite(letter, self._standing(letter) + effect * mark.people, mark)

    def _standing(self, letter: str) -> int:
        return sum(line.people for line in self.lines if line.letter == letter and not line.struck)

    def _rewrite(self, letter: str, people: int, mark: Mark) -> None:
        if people < 0:
            self.shortfall = self.shortfall or mark
        wet = letter in self._wet_since and mark.at - self._wet_since[letter] < SAME_LINE
        for index, line in enumerate(self.lines):
            if line.letter == letter and not line.struck:
                self.lines[index] = Line(letter, people) if wet else line._replace(struck=True)
        if people > 0 and not wet:
            self.lines.append(Line(letter, people))
            if mark.type in ("live", "dead"):
                self._wet_since[letter] = mark.at


def victim_mark(marks: Iterable[Mark]) -> VictimMark:
    """The V that one location's marks leave, taken in the order they happened."""
    painted = VictimMark()
    for mark in marks:
        painted.apply(mark)
    return painted


class WorksiteMark(NamedTuple):
    """The box: `lines` read like `SGP-1 MGO 3 19 oct.`, one per completed level."""

    code: str
    lines: tuple[str, ...] = ()
    hazards: tuple[str, ...] = ()
    letter: str | None = None
    arrow: str | None = None
    finished: bool = False
