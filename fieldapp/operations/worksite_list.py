"""Finding worksites: the filtered list, in order of priority."""

from dataclasses import dataclass
from typing import NamedTuple

from fieldapp.doctrine.codes import read_code
from fieldapp.doctrine.headcount import Total
from fieldapp.doctrine.text import fold
from fieldapp.journal.memory import remembered, remembered_rows
from fieldapp.journal.state import Condition, Record, State, all_of, among
from fieldapp.journal.summary import FOREVER
from fieldapp.operations import sectors

PAGE_SIZE = 50
NO_LETTER = "none"


@dataclass(frozen=True)
class Filters:
    search: str = ""
    scope: str = sectors.WHOLE_INCIDENT
    state: str = ""
    letter: str = ""
    trapped: bool = False
    by_code: bool = False
    pressing: bool = False  # someone is or may be alive there, or a chief has pinned it
    hazardous: bool = False  # unfinished, with a hazard noted

    @property
    def narrows(self) -> bool:
        return self != Filters(by_code=self.by_code)


class Outstanding(NamedTuple):
    """Who is still to be found or freed."""

    trapped: int
    missing: Total


def condition(state: State, filters: Filters) -> Condition:
    """These filters as SQL over `worksites`."""
    parts: list[Condition] = [("withdrawn = 0", []), sectors.within(state, filters.scope)]
    if filters.state:
        parts.append(("state = ?", [filters.state]))
    if filters.letter:
        parts.append(("letter IS ?", [None if filters.letter == NO_LETTER else filters.letter]))
    if filters.trapped:
        parts.append(("trapped > 0", []))
    if filters.pressing:
        parts.append(_pressing(state))
    if filters.hazardous:
        parts.append(("hazardous = 1 AND state != 'finished'", []))
    return all_of([*parts, *matching(state, filters.search, "id", "search")])


def _pressing(state: State) -> Condition:
    """A divided worksite is worked through its sub-sites, unless it holds someone itself."""
    deceased_only = "D" if state.incident["edition"] == "2020" else ""
    sql = """(trapped > 0 OR (pin OR letter != ?) AND id NOT IN
        (SELECT parent FROM worksites WHERE parent > '' AND NOT withdrawn))"""
    return sql, [deceased_only]


def matching(state: State, search: str, worksite_column: str, text_column: str) -> list[Condition]:
    """A search is a worksite's code if one fits, and otherwise words that must all be found."""
    if coded := _with_code(state, search):
        return [among(worksite_column, coded)]
    return [(f"instr({text_column}, ?)", [word]) for word in fold(search).split()[:20]]


def _with_code(state: State, text: str) -> list[str]:
    """The worksites that bear or bore this code, with their sites. A bare number is not enough."""
    code = read_code(text)
    if code is None or not code.sector:
        return []
    rows = state.rows(
        "SELECT worksite FROM codes WHERE series = ? AND number = ? AND ? IN ('', site)",
        [code.series, code.number, code.site],
    )
    return [worksite for (worksite,) in rows]


def page(state: State, filters: Filters, offset: int = 0, size: int = PAGE_SIZE) -> list[Record]:
    """Worksites, each with the names of its `teams` on site."""
    where, parameters = condition(state, filters)
    order = "code_order" if filters.by_code else "priority"
    found = state.records(
        f"SELECT data FROM worksites WHERE {where} ORDER BY {order} LIMIT ? OFFSET ?",
        [*parameters, size, offset],
    )
    by_id: dict[str, Record] = {each["id"]: each | {"teams": []} for each in found}
    listed, ids = among("worksite", by_id)
    for worksite, name in state.rows(
        f"""SELECT worksite, json_extract(t.data, '$.name') FROM engagements
        JOIN teams t ON t.id = team WHERE {listed} AND until = {FOREVER} ORDER BY since""",
        ids,
    ):
        by_id[worksite]["teams"].append(name)
    return list(by_id.values())


@remembered
def count(state: State, filters: Filters) -> int:
    where, parameters = condition(state, filters)
    return int(state.value(f"SELECT count(*) FROM worksites WHERE {where}", parameters))


@remembered
def count_divided(state: State, filters: Filters) -> int:
    """Those that a report leaves out, since it counts their sub-sites."""
    where, parameters = condition(state, filters)
    return int(
        state.value(
            f"""SELECT count(*) FROM (SELECT DISTINCT parent AS own FROM worksites
            WHERE parent > '' AND NOT withdrawn) CROSS JOIN worksites ON id = own WHERE {where}""",
            parameters,
        )
    )


def outstanding(state: State, scope: str) -> Outstanding:
    members = sectors.members(state, scope)
    by_sector = remembered_rows(
        state,
        """SELECT sector, total(trapped), total(missing_now), total(missing_unknown)
        FROM worksites WHERE withdrawn = 0 GROUP BY sector""",
    )
    rows = [row for row in by_sector if members is None or row[0] in members]
    trapped, missing, unknown = (int(sum(row[rank] for row in rows)) for rank in (1, 2, 3))
    return Outstanding(trapped, Total(missing, unknown))
