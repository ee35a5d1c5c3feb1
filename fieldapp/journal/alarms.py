"""Reasons to keep searching. A closing holds only against those that its author could see."""

from typing import NamedTuple

from fieldapp.journal import merges
from fieldapp.journal.state import Record, State


class Alarm(NamedTuple):
    key: str
    type: str  # possible, missing or reopened
    at: int
    clock: int
    record: str
    side: str  # the worksite that it was raised on, which may since have been merged
    people: int = 0


def every(state: State, worksite: Record) -> list[Alarm]:
    raised = [
        Alarm(each["id"][:12], each["type"], each["at"], each["clock"], each["id"], _side(each))
        for kind in ("mark", "step")
        for each in state.find(kind, worksite=worksite["id"])
        if each["type"] in ("possible", "reopened")
    ]
    return raised + [
        Alarm(f"{clock}:{people}", fact, at, clock, side["id"], side["id"], people or 0)
        for side in (worksite, *merges.absorbed_by(state, "worksite", worksite["id"]))
        for at, clock, fact, people in side["statements"]
        if fact == "missing"
    ]


def unseen(state: State, worksite: Record, step: Record) -> list[Alarm]:
    """Those raised before this closing and unknown to it. Later ones reopen it by themselves."""
    if "knew" not in step:
        return []
    sides = (_side(step), *step.get("covers", ()))
    earlier = [a for a in every(state, worksite) if a.at <= step["at"] and a.side in sides]
    counts = sorted((a for a in earlier if a.type == "missing"), key=lambda a: (a.at, a.clock))
    standing = [a for a in earlier if a.type != "missing"] + [a for a in counts[-1:] if a.people]
    return [each for each in standing if each.key not in step["knew"]]


def doubted(state: State, worksite: Record) -> Record | None:
    """The closing that does not hold, unless someone has since reopened or resumed the work."""
    steps = state.find("step", worksite=worksite["id"])
    last = [each for each in steps if each["type"] in ("closed", "reopened", "assigned")][-1:]
    return next((each for each in last if unseen(state, worksite, each)), None)


def _side(record: Record) -> str:
    return str(record.get("origins", {}).get("worksite", record["worksite"]))
