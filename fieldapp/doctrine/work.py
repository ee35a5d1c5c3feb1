"""Work levels, and where the work on one worksite stands."""

from dataclasses import dataclass, field
from typing import NamedTuple

from fieldapp.language import N_

LEVELS = {
    1: N_("Wide-area reconnaissance"),
    2: N_("Sector reconnaissance and triage"),
    3: N_("Rapid search and rescue"),
    4: N_("Full search and rescue"),
    5: N_("Total coverage and recovery"),
}
RESCUE_LEVELS = (3, 4, 5)
STATES = {"waiting": N_("Waiting"), "active": N_("Active"), "finished": N_("Finished")}


class Step(NamedTuple):
    """`assigned`, `completed` and `released` name a team; `closed` and `reopened` do not."""

    at: int
    type: str
    team: str | None = None
    level: int | None = None


@dataclass
class Engagement:
    """One team at one level. A team that has completed its level stays until it is released."""

    team: str
    level: int
    since: int
    completed: int | None = None
    until: int | None = None


@dataclass
class Progress:
    """`stray` is the first step made by a team that was not at work there at the time."""

    engagements: list[Engagement] = field(default_factory=list)
    closed: bool = False
    stray: Step | None = None
    _last: Engagement | None = None

    @property
    def on_site(self) -> list[Engagement]:
        return [engagement for engagement in self.engagements if engagement.until is None]

    @property
    def at_work(self) -> list[Engagement]:
        return [engagement for engagement in self.on_site if engagement.completed is None]

    @property
    def state(self) -> str:
        if self.closed:
            return "finished"
        return "active" if self.at_work else "waiting"

    @property
    def level(self) -> int | None:
        """The rescue level under way, else the one awaited or last worked; None before any."""
        under_way = [each.level for each in self.at_work if each.level in RESCUE_LEVELS]
        if under_way:
            return max(under_way)
        if self._last is None:
            return None
        awaits_level_4 = self._last.level == 3 and self._last.completed and not self.closed
        return 4 if awaits_level_4 else self._last.level

    def apply(self, step: Step) -> None:
        if step.type == "reopened":
            self.closed = False
        elif step.type == "closed":
            self.closed = True
            self._end(self.on_site, step.at)
        elif step.type == "assigned" and step.team and step.level:
            self.closed = False
            self._end([each for each in self.on_site if each.team == step.team], step.at)
            self.engagements.append(Engagement(step.team, step.level, step.at))
        elif step.type in ("completed", "released"):
            self._finish(step)

    def _finish(self, step: Step) -> None:
        candidates = self.at_work if step.type == "completed" else self.on_site
        mine = [each for each in candidates if each.team == step.team]
        if not mine:
            self.stray = self.stray or step
        elif step.type == "released":
            self._end(mine, step.at)
        else:
            self._remember(mine[0])
            mine[0].completed = step.at

    def _end(self, engagements: list[Engagement], at: int) -> None:
        for engagement in sorted(engagements, key=lambda each: each.level):
            if engagement.completed is None:
                self._remember(engagement)
            engagement.until = at

    def _remember(self, engagement: Engagement) -> None:
        if engagement.level in RESCUE_LEVELS:
            self._last = engagement
