"""One count of a worksite's victims, from what was stated and what was marked.

A classification states numbers; V marks place people. They speak of the same people, so a
mark first accounts for someone stated but not yet marked, and only then adds to the count.
"""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.doctrine.marking import Mark
from fieldapp.language import _, ngettext

STATED_COUNTS = ("missing", "confirmed_live", "deceased")


class Statement(NamedTuple):
    """A classification's answer to one of STATED_COUNTS."""

    at: int
    fact: str
    people: int | None


@dataclass
class Headcount:
    edition: str
    rescued: int = 0
    live_unmarked: int = 0
    dead_marked: int = 0
    dead_unmarked: int = 0
    removed: int = 0
    _live_at: Counter[str] = field(default_factory=Counter)  # by location
    _missing: int | None = None
    _live_known: bool = False
    _dead_known: bool = False

    @property
    def live_marked(self) -> int:
        return self._live_at.total()

    @property
    def trapped(self) -> int:
        """Confirmed alive and not yet out."""
        return self.live_marked + self.live_unmarked

    @property
    def dead(self) -> int:
        """Confirmed dead on the worksite, whether or not the body was removed."""
        return self.dead_marked + self.dead_unmarked

    @property
    def missing_at_least(self) -> int:
        """In 2015 the missing include the confirmed live; in 2020 they do not."""
        return max(self._missing or 0, self.trapped if self.edition == "2015" else 0)

    def answers(self) -> dict[str, int | None]:
        """What a classification made now would say. None is unknown."""
        return {
            "missing": None if self._missing is None else self.missing_at_least,
            "confirmed_live": self.trapped if self._live_known else None,
            "deceased": self.dead if self.dead or self._dead_known else None,
        }

    def state(self, statement: Statement) -> None:
        people = statement.people
        if statement.fact == "missing":
            self._missing = people
        elif statement.fact == "confirmed_live":
            # A blank is not a zero: it takes away nobody who was confirmed.
            if people is not None:
                self.live_unmarked = max(0, people - self.live_marked)
            self._live_known = people is not None or self.trapped > 0
        else:
            if people is not None:
                self.dead_unmarked = max(0, people - self.dead_marked)
            self._dead_known = people is not None

    def mark(self, mark: Mark) -> None:
        if mark.type == "possible":
            self._suspect_someone()
        elif mark.type == "live":
            self._confirm_live(mark.people, mark.location)
        elif mark.type == "dead":
            self._confirm_dead(mark.people)
        elif mark.type == "removed":
            self.removed += mark.people
        elif mark.type in ("extracted", "died"):
            self._leave_the_living(mark)

    def _suspect_someone(self) -> None:
        """A bare V that no stated person can explain puts the number missing in doubt."""
        unplaced = (self._missing or 0) - (self.live_marked if self.edition == "2015" else 0)
        if unplaced <= 0 and not self.live_unmarked:
            self._missing = None

    def _confirm_live(self, people: int, location: str) -> None:
        stated = min(people, self.live_unmarked)
        self.live_unmarked -= stated
        self._live_at[location] += people
        self._live_known = True
        if self.edition == "2020":
            self._account_for(people - stated)

    def _confirm_dead(self, people: int) -> None:
        stated = min(people, self.dead_unmarked)
        self.dead_unmarked -= stated
        self.dead_marked += people
        self._account_for(people - stated)

    def _leave_the_living(self, mark: Mark) -> None:
        # Two tablets may record one rescue: that must not free someone at another location.
        leaving = min(mark.people, self._live_at[mark.location])
        self._live_at[mark.location] -= leaving
        if mark.type == "extracted":
            self.rescued += mark.people
        else:
            self.dead_marked += mark.people
        if self.edition == "2015":
            self._account_for(leaving)

    def _account_for(self, people: int) -> None:
        if self._missing is not None:
            self._missing = max(0, self._missing - people)


class Total(NamedTuple):
    """A sum over worksites, some of which may not have given their number."""

    known: int
    unknown_worksites: int = 0

    def __str__(self) -> str:
        if not self.unknown_worksites:
            return str(self.known)
        return _("at least %(known)s; %(unknown)s", known=self.known, unknown=self.caveat)

    @property
    def caveat(self) -> str:
        return ngettext(
            "%(num)s worksite unknown", "%(num)s worksites unknown", self.unknown_worksites
        )
