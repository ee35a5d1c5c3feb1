"""A worksite's story, replayed in the order things happened."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.doctrine.headcount import Headcount, Statement
from fieldapp.doctrine.marking import Mark
from fieldapp.doctrine.work import Progress, Step

Event = Statement | Mark | Step


class Moment(NamedTuple):
    """Where things stood just after an event."""

    at: int
    state: str
    level: int | None
    rescued: int
    dead: int


@dataclass
class Timeline:
    headcount: Headcount
    progress: Progress = field(default_factory=Progress)
    moments: list[Moment] = field(default_factory=list)

    def apply(self, event: Event) -> None:
        count, progress = self.headcount, self.progress
        missing_before = count.missing_at_least
        if isinstance(event, Statement):
            count.state(event)
        elif isinstance(event, Mark):
            count.mark(event)
        else:
            progress.apply(event)
        # No worksite stays closed over someone who may be alive, whatever was typed first.
        new_location = isinstance(event, Mark) and event.type == "possible"
        if count.trapped or new_location or count.missing_at_least > missing_before:
            progress.closed = False
        self.moments.append(
            Moment(event.at, progress.state, progress.level, count.rescued, count.dead)
        )


def replay(events: Iterable[Event], edition: str, before: int | None = None) -> Timeline:
    """Replay events, given in order, up to but excluding the instant `before`."""
    timeline = Timeline(Headcount(edition))
    for event in with_deaths_corrected(list(events)):
        if before is None or event.at < before:
            timeline.apply(event)
    return timeline


def with_deaths_corrected(events: list[Event]) -> list[Event]:
    """The number of dead cannot fall, so a lower statement corrects the earlier ones."""
    ceiling: int | None = None
    corrected = []
    for event in reversed(events):
        if isinstance(event, Statement) and event.fact == "deceased" and event.people is not None:
            ceiling = event.people if ceiling is None else min(ceiling, event.people)
            event = event._replace(people=ceiling)
        elif isinstance(event, Mark) and event.type == "died" and ceiling is not None:
            ceiling = max(0, ceiling - event.people)
        corrected.append(event)
    return corrected[::-1]
