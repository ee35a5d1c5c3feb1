"""The story of one building that was recorded as several worksites, called its sides.

Marks place people in the building, so they count for every side. Stated counts describe the same
people, so the highest holds, never the sum. The building is closed only once every side is.
"""

from collections.abc import Sequence
from dataclasses import replace

from fieldapp.doctrine.headcount import Headcount, Statement
from fieldapp.doctrine.marking import Mark
from fieldapp.doctrine.timeline import Event, Moment, Timeline, with_deaths_corrected
from fieldapp.doctrine.work import Progress, Step

Told = tuple[Event, Sequence[str]]  # an event, and the sides that it speaks for


def replay(told: list[Told], sides: Sequence[str], edition: str, before: int | None) -> Timeline:
    story, closing = Timeline(Headcount(edition)), _Closing(sides)
    counts = {side: Headcount(edition) for side in sides}
    heard = {side: iter(_heard_by(side, told)) for side in sides}
    gave_missing: set[str] = set()
    for event, speakers in told:
        if before is not None and event.at >= before:
            break
        if isinstance(event, Step):
            closing.apply(story.progress, event, speakers)
        elif isinstance(event, Mark):
            for each in counts.values():
                each.mark(event)
        else:
            for side in speakers:
                counts[side].state(next(heard[side]))
            gave_missing.update(speakers if event.fact == "missing" else ())
        was, count = story.headcount, _highest(counts, gave_missing)
        suspected = isinstance(event, Mark) and event.type == "possible"
        rose = count.missing_at_least > was.missing_at_least or count.trapped > was.trapped
        if suspected or rose or (count.trapped and not closing.open):
            closing.open.update(speakers)
        story.headcount, progress = count, story.progress
        progress.closed = not closing.open
        story.moments.append(
            Moment(event.at, progress.state, progress.level, count.rescued, count.dead)
        )
    return story


class _Closing:
    def __init__(self, sides: Sequence[str]) -> None:
        self.open = set(sides)
        self._side_of: dict[str | None, str] = {}  # where each team was assigned

    def apply(self, progress: Progress, step: Step, speakers: Sequence[str]) -> None:
        if step.type == "closed":
            self.open.difference_update(speakers)
        elif step.type in ("assigned", "reopened"):
            self.open.update(speakers)
            self._side_of[step.team] = speakers[0]
        if step.type == "closed" and self.open:
            for each in progress.on_site:
                if self._side_of[each.team] in speakers:
                    progress.apply(Step(step.at, "released", each.team))
        else:
            progress.apply(step)


def _heard_by(side: str, told: list[Told]) -> list[Statement]:
    events = [event for event, speakers in told if side in speakers or isinstance(event, Mark)]
    return [each for each in with_deaths_corrected(events) if isinstance(each, Statement)]


def _highest(counts: dict[str, Headcount], gave_missing: set[str]) -> Headcount:
    """An unknown number missing ranks above none and below one."""
    every = list(counts.values())
    missing = [counts[side]._missing for side in gave_missing]
    return replace(
        every[0],
        live_unmarked=max(each.live_unmarked for each in every),
        dead_unmarked=max(each.dead_unmarked for each in every),
        _live_at=every[0]._live_at.copy(),
        _missing=max(missing, key=lambda n: 0.5 if n is None else n, default=None),
        _live_known=any(each._live_known for each in every),
        _dead_known=any(each._dead_known for each in every),
    )
