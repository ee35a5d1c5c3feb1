"""What the record already knows for a worksite report."""

from dataclasses import dataclass
from typing import ClassVar

from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.operations import classification, requests, work
from fieldapp.operations.figures import Period, Source
from fieldapp.operations.subjects import Subject


@dataclass(frozen=True)
class WorksiteReport:
    worksite_id: str

    form_id: ClassVar[str] = "sd-worksite-report"
    watched: ClassVar[tuple[str, ...]] = (
        *("level", "level_state", "rescued", "dead", "finished", "still_missing", "live_contacts"),
    )

    @property
    def about(self) -> Values:
        return {"worksite": self.worksite_id, "sector": None}

    def title(self, state: State) -> str:
        return str(state.get("worksite", self.worksite_id)["code"])

    def says(self, state: State) -> Values:
        return {"action": "report.worksite", "subject": self.title(state)}

    def first_instant(self, state: State) -> int:
        return int(state.get("worksite", self.worksite_id)["since"])

    def computed(self, state: State, period: Period) -> Values:
        worksite = state.get("worksite", self.worksite_id)
        first, last = (timeline(state, worksite, instant) for instant in period)
        count, answers = last.headcount, last.headcount.answers()
        return {
            **classification.identification(worksite),
            **_teams(work.crews(state, worksite, period.end), period),
            "rescued": count.rescued - first.headcount.rescued,
            "dead": count.dead - first.headcount.dead,
            "finished": last.progress.closed,
            "still_missing": _or_at_least(answers["missing"], count.missing_at_least),
            "live_contacts": _or_at_least(answers["confirmed_live"], 0),
            "extrications": _extrications(state, worksite, period),
        }

    def sources(self, state: State, period: Period) -> dict[str, list[Source]]:
        values = self.computed(state, period)
        return {
            name: [Source(values["code"], values[name], self.worksite_id)] if values[name] else []
            for name in ("rescued", "dead")
        }

    def suggested(self, state: State, period: Period) -> Values:
        worksite = state.get("worksite", self.worksite_id)
        issues = [", ".join(classification.hazards(worksite)), worksite.get("security")]
        wanted = requests.outstanding_for(state, Subject("worksite", self.worksite_id))
        return {
            "security": "\n".join(filter(None, issues)),
            "logistics": requests.needs(state, wanted),
        }


def _extrications(state: State, worksite: Record, period: Period) -> str | None:
    """G23: the forms issued in the period, and those of people brought out during it."""
    numbers = state.rows(
        """SELECT v.number FROM issues i JOIN victims v ON v.id = i.victim
        WHERE i.worksite = :worksite AND i.form = 'sd-extrication'
        AND NOT i.withdrawn AND NOT v.withdrawn
        AND (v.at >= :start AND v.at < :end OR i.at >= :start AND i.at < :end)
        GROUP BY v.id ORDER BY v.number""",
        {"worksite": worksite["id"], "start": period.start, "end": period.end},
    )
    return ", ".join(f"{worksite['code']}/{number}" for (number,) in numbers) or None


def _or_at_least(known: int | None, floor: int) -> int | dict[str, int]:
    return {"at_least": floor} if known is None else known


def _teams(crews: list[work.Crew], period: Period) -> Values:
    """G3 to G6: who worked here during the period, and the level at its end."""
    names = list(
        dict.fromkeys(name for name, each in crews if (each.until or period.end) >= period.start)
    )
    values: Values = {"team": names[0] if names else None, "other_teams": ", ".join(names[1:])}
    engagements = [crew.engagement for crew in crews]
    under_way = [each for each in engagements if not (each.completed or each.until)]
    if under_way:
        return values | {"level": max(e.level for e in under_way), "level_state": "under_way"}
    if not engagements:
        return values | {"level": None, "level_state": None}
    last = max(reversed(engagements), key=lambda each: each.completed or each.until or 0)
    return values | {
        "level": last.level,
        "level_state": "completed" if last.completed else "stopped",
    }
