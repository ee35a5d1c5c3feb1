"""What the record already knows for a sector report or the incident report."""

import json
from dataclasses import dataclass
from typing import ClassVar

from fieldapp.forms.types import TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.journal.summary import timeline
from fieldapp.language import _
from fieldapp.operations import classification, figures, periods, requests, sectors, teams
from fieldapp.operations.figures import Period, Source

TEAMS_NEEDED = {"heavy": "usar_heavy", "medium": "usar_medium"}  # the means of box 26


@dataclass(frozen=True)
class SectorReport:
    scope: str  # a sector's id, or sectors.WHOLE_INCIDENT

    form_id: ClassVar[str] = "sd-sector-report"
    watched: ClassVar[tuple[str, ...]] = ("teams", "worksites_identified", "worksites", "victims")

    @property
    def about(self) -> Values:
        whole = self.scope == sectors.WHOLE_INCIDENT
        return {"worksite": None, "sector": None if whole else self.scope}

    def title(self, state: State) -> str:
        return sectors.scope_title(state, self.scope)

    def says(self, state: State) -> Values:
        if self.scope == sectors.WHOLE_INCIDENT:
            return {"action": "report.incident"}
        return {
            "action": "report.sector",
            "subject": sectors.label(state.get("sector", self.scope)),
        }

    def first_instant(self, state: State) -> int:
        first = state.value("SELECT min(at) FROM log WHERE minor = 0")
        return int(min(first, state.value("SELECT min(since) FROM spans") or first))

    def computed(self, state: State, period: Period) -> Values:
        heading: Values = {"scope": "incident", "sector_id": None, "sector_name": None}
        if self.scope != sectors.WHOLE_INCIDENT:
            sector = state.get("sector", self.scope)
            name = sector.get("name")
            heading = {"scope": "sector", "sector_id": sectors.label(sector), "sector_name": name}
        return heading | figures.nested(figures.figures(state, self.scope, period))

    def sources(self, state: State, period: Period) -> dict[str, list[Source]]:
        return figures.sources(state, self.scope, period)

    def suggested(self, state: State, period: Period) -> Values:
        where, parameters = sectors.within(state, self.scope)
        noted = state.rows(
            f"""SELECT code, warnings FROM worksites WHERE withdrawn = 0 AND {where}
            AND warnings > '' AND +state != 'finished' ORDER BY +priority""",
            parameters,
        )
        read = {text: json.loads(text) for text in {text for _code, text in noted}}
        hazards = {text: ", ".join(classification.hazards(each)) for text, each in read.items()}
        members = sectors.members(state, self.scope)
        free = [
            each.team["name"]
            for each in teams.standings(state, period.end)
            if each.state == "available"
            and not each.is_vehicle
            and (members is None or each.sector in members)
        ]
        ahead = periods.after(state, period)
        return {
            "activities": self._still_trapped(state, period),
            "safety": _by_code({code: hazards[text] for code, text in noted}),
            "security": _by_code({code: read[text].get("security") for code, text in noted}),
            "available": ", ".join(free),
            **self._needs(state),
            "next_start": ahead.start,
            "next_end": ahead.end,
        }

    def _needs(self, state: State) -> Values:
        """Boxes 26 and 27, from the open requests."""
        wanted = requests.outstanding(state, self.scope)
        others = [each for each in wanted if each["means"] not in TEAMS_NEEDED.values()]
        return {"other_needs": _cut(requests.needs(state, others))} | {
            f"{kind}_needed": sum(r["quantity"] for r in wanted if r["means"] == means) or None
            for kind, means in TEAMS_NEEDED.items()
        }

    def _still_trapped(self, state: State, period: Period) -> str | None:
        """No box counts them, and a divided worksite's own would otherwise go unseen."""
        where, parameters = sectors.within(state, self.scope, "+sector")
        trapped = {
            code: timeline(state, state.get("worksite", own), period.end).headcount.trapped
            if latest >= period.end
            else people
            for own, code, people, latest in state.rows(
                f"""SELECT id, code, trapped, latest FROM worksites WHERE +withdrawn = 0 AND {where}
                AND rowid IN (SELECT rowid FROM worksites WHERE withdrawn = 0 AND trapped > 0
                    UNION ALL SELECT rowid FROM worksites WHERE latest >= ?) ORDER BY code_order""",
                [*parameters, period.end],
            )
        }
        total = _("Live victims still trapped: %(num)s", num=sum(trapped.values()))
        return _by_code({code: total for code, people in trapped.items() if people}) or None


def _by_code(remarks: dict[str, str | None]) -> str:
    """Each remark once, with its worksites, cut to fit the field and saying so."""
    grouped: dict[str, list[str]] = {}
    for code, remark in remarks.items():
        if remark:
            grouped.setdefault(remark, []).append(code)
    text = "\n".join(f"{remark} ({', '.join(codes)})" for remark, codes in grouped.items())
    return _cut(text)


def _cut(text: str) -> str:
    room = TEXT_LIMIT * 3 // 4
    return text if len(text) <= room else text[:room].rpartition(" ")[0] + " […]"
