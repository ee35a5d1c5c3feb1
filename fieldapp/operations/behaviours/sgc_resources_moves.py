"""A team's comings and goings, read from its postings, assignments and statuses."""

from collections.abc import Iterator
from typing import NamedTuple

from fieldapp.doctrine.statuses import AVAILABLE, LABELS, MOVES
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import FOREVER
from fieldapp.language import N_, _
from fieldapp.operations import sectors, teams
from fieldapp.operations.figures import Period

_STATUSES = {"engaged": "assigned", "resting": "out"}  # the others keep their names
_WORDS = teams.STATES | {"assigned": N_("Assigned to a task"), "out": N_("Out of service (rest)")}
_HOSPITAL_RUN = (5, 6, 49)


class Stay(NamedTuple):
    arrived: int | None
    left: int | None


class _Situation(NamedTuple):
    status: str | None
    place: str

    def __str__(self) -> str:
        return " · ".join(filter(None, (self.place, self.status and _(_WORDS[self.status]))))


def stay(state: State, team: Record) -> Stay:
    """A team that was entered and then said to be on the way had not yet arrived."""
    arrived, left, has_stayed = None, None, False
    for posting in state.find("posting", team=team["id"], type="state"):
        if posting["state"] == "left":
            left, has_stayed = left or posting["at"], arrived is not None
        elif posting["state"] == "expected":
            arrived, left = arrived if has_stayed else None, None
        else:
            arrived, left = arrived or posting["at"], None
    worked = state.value("SELECT min(since) FROM engagements WHERE team = ?", [team["id"]])
    first = min(filter(None, (arrived, worked)), default=None)
    gone = teams.standing_of(state, team).state == "left"
    return Stay(team.get("checked_in_at") or first, left if gone else None)


def place(state: State, standing: teams.Standing) -> str:
    """Its worksites, or else its sector."""
    if standing.jobs:
        return ", ".join(dict.fromkeys(job.code for job in standing.jobs))
    sector = state.peek("sector", standing.sector) if standing.state != "left" else None
    return _("Sector %(name)s", name=sectors.label(sector)) if sector else ""


def changes(state: State, span: Period) -> list[Values]:
    """The lines of SGC 210, in order of time."""
    lines = (line for team in state.find("team") for line in _changes_of(state, team, span))
    return sorted(lines, key=lambda line: (line["changed_at"], line["name"]))


def _changes_of(state: State, team: Record, span: Period) -> Iterator[Values]:
    given = [s for s in state.find("status", team=team["id"]) if s["code"] in (*MOVES, AVAILABLE)]
    before = _situation(state, team, given, span.start)
    for at in _instants(state, team, span):
        after = _situation(state, team, given, at + 1)
        said = [f"{s['code']} · {_(LABELS[s['code']])}" for s in given if s["at"] == at]
        if after != before or said:
            line = {"name": team["name"], "status": after.status, "changed_at": at}
            line |= {"before": str(before), "after": str(after), "comment": ", ".join(said)}
            yield {key: value for key, value in line.items() if value}
        before = after


def _instants(state: State, team: Record, span: Period) -> list[int]:
    rows = state.rows(
        """SELECT at FROM (
            SELECT at FROM postings WHERE team = :team AND NOT withdrawn
            UNION SELECT at FROM statuses WHERE team = :team AND NOT withdrawn
            UNION SELECT since FROM engagements WHERE team = :team
            UNION SELECT until FROM engagements WHERE team = :team
        ) WHERE at >= :start AND at < :end ORDER BY at""",
        {"team": team["id"], "start": span.start, "end": min(span.end, FOREVER)},
    )
    return [at for (at,) in rows]


def _situation(state: State, team: Record, given: list[Record], before: int) -> _Situation:
    standing = teams.standing_of(state, team, before)
    last = next((each for each in reversed(given) if each["at"] < before), None)
    # A hospital run leaves the team's state alone, yet nobody could be sent that vehicle.
    if standing.state == "available" and last and last["code"] in _HOSPITAL_RUN:
        return _Situation("assigned", _(LABELS[last["code"]]))
    return _Situation(_STATUSES.get(standing.state or "", standing.state), place(state, standing))
