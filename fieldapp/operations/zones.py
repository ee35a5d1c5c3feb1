"""The size of the incident or of a sector, and the sectorisation advice that follows from it."""

from typing import NamedTuple

from fieldapp.doctrine import measures, sectorisation
from fieldapp.doctrine.headcount import Total
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.operations import sectors, worksite_list
from fieldapp.operations.behaviours import Context
from fieldapp.operations.subjects import INCIDENT, Subject

FORM = "sd-zone-analysis"
SQUARE_KILOMETRE = 1_000_000


class Toll(NamedTuple):
    """The worksites' counts. `people` takes each person once."""

    missing: Total
    trapped: int
    rescued: int
    dead: int
    people: int


class Advice(NamedTuple):
    square_metres: float
    people: int
    too_wide: bool = False

    @property
    def area(self) -> str:
        return measures.show_area(self.square_metres)

    @property
    def tier(self) -> sectorisation.Tier | None:
        return sectorisation.tier(self.square_metres, self.people)


def toll(state: State, scope: str) -> Toll:
    trapped, missing = worksite_list.outstanding(state, scope)
    where, parameters = sectors.within(state, scope)
    [sums] = state.rows(
        f"""SELECT total(json_extract(data, '$.rescued')), total(json_extract(data, '$.dead'))
        FROM worksites WHERE withdrawn = 0 AND {where}""",
        parameters,
    )
    rescued, dead = map(int, sums)
    apart = trapped if state.incident["edition"] == "2020" else 0
    return Toll(missing, trapped, rescued, dead, missing.known + apart + rescued + dead)


def hazards(state: State, scope: str) -> Values:
    """Those of its worksites, finished or not: a gas leak outlasts a rescue."""
    where, parameters = sectors.within(state, scope)
    ticked = state.rows(
        f"""SELECT DISTINCT value FROM worksites, json_each(data, '$.hazards')
        WHERE withdrawn = 0 AND value IS NOT NULL AND {where}""",
        parameters,
    )
    details = state.rows(
        f"""SELECT json_extract(data, '$.hazard_details') AS words, code FROM worksites
        WHERE withdrawn = 0 AND words > '' AND {where} ORDER BY code_order""",
        parameters,
    )
    return {
        "hazards": [hazard for (hazard,) in ticked],
        "hazard_details": [f"{words} ({code})" for words, code in details],
    }


def traced_area(state: State, subject: Subject) -> float | None:
    """In square metres. The incident's is that of its sectors, once they all have limits."""
    covered = [subject.record(state)] if subject.id else state.find("sector", parent=None)
    if not covered or not all(each.get("outline") for each in covered):
        return None
    return sum(measures.area(each["outline"]) for each in covered)


def advice(state: State) -> dict[str, Advice]:
    """By subject key. A whole is never smaller than the sum of its parts."""
    every = sectors.every(state)
    found: dict[str, Advice] = {}
    for sector in sorted(every, key=lambda each: not each.get("parent")):
        parts = [found[each["id"]] for each in every if each.get("parent") == sector["id"]]
        found[sector["id"]] = _advice(state, sector, parts)
    parts = [found[each["id"]] for each in every if not each.get("parent")]
    return found | {INCIDENT.key: _advice(state, None, parts)}


def _advice(state: State, sector: Record | None, parts: list[Advice]) -> Advice:
    subject = Subject("sector", sector["id"]) if sector else INCIDENT
    stated = Context(state, definition(FORM), subject, 0).latest()
    stated_area = stated.get("area", 0) * SQUARE_KILOMETRE
    parts_area = sum(each.square_metres for each in parts)
    traced = sector and traced_area(state, subject)
    area = traced or max(stated_area, parts_area)
    people = max(
        stated.get("population", 0),
        stated.get("estimated_victims", 0),
        toll(state, subject.scope(state)).people,
        sum(each.people for each in parts),
    )
    is_part = bool(sector and sector.get("parent"))
    return Advice(area, people, is_part and sectorisation.too_wide(area))
