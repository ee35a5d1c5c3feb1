"""The figures of a sector or incident report, and the worksites and teams behind each.

A figure is named by its place in the form, such as `victims.rescued.period`.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fieldapp.doctrine.work import RESCUE_LEVELS, STATES
from fieldapp.journal.entry import Values
from fieldapp.journal.memory import remembered_rows
from fieldapp.journal.state import State
from fieldapp.operations import sectors, teams

NAMES = (
    *(f"teams.present.{team_class}" for team_class in teams.CLASSES),
    "worksites_identified",
    *(
        f"worksites.{state}.{column}"
        for state in STATES
        for column in ("total", *(f"level_{level}" for level in RESCUE_LEVELS))
    ),
    *(f"victims.{who}.{span}" for who in ("rescued", "dead") for span in ("period", "overall")),
)


class Period(NamedTuple):
    """Includes its start and excludes its end."""

    start: int
    end: int


class Source(NamedTuple):
    """A worksite or a team, and what it adds to a figure."""

    name: str
    amount: int
    worksite: str | None = None


def figures(state: State, scope: str, period: Period) -> Counter[str]:
    return sum(by_sector(state, scope, period).values(), Counter())


def by_sector(state: State, scope: str, period: Period) -> dict[str | None, Counter[str]]:
    """The figures of each sector or sub-sector by itself; None stands for no sector."""
    found: dict[str | None, Counter[str]] = {}
    for sector, name, amount in _amounts(state, scope, period, "sector"):
        found.setdefault(sector, Counter())[name] += amount
    for name, standing in _teams(state, scope, period):
        found.setdefault(standing.sector, Counter())[name] += 1
    return found


def sources(state: State, scope: str, period: Period) -> dict[str, list[Source]]:
    where, parameters = sectors.within(state, scope)
    codes = dict(
        state.rows(f"SELECT id, code FROM worksites WHERE {where} ORDER BY code_order", parameters)
    )
    ranks = {worksite: rank for rank, worksite in enumerate(codes)}
    found: dict[str, list[Source]] = {name: [] for name in NAMES}
    amounts = _amounts(state, scope, period, "worksite")
    for worksite, name, amount in sorted(amounts, key=lambda row: ranks[row[0]]):
        found[name].append(Source(codes[worksite], amount, worksite))
    for name, standing in _teams(state, scope, period):
        found[name].append(Source(standing.team["name"], 1))
    return found


def nested(counted: Counter[str]) -> Values:
    """The figures as the form's values."""
    values: Values = {}
    for name in NAMES:
        *path, last = name.split(".")
        place = values
        for key in path:
            place = place.setdefault(key, {})
        place[last] = counted[name]
    return values


def _amounts(state: State, scope: str, period: Period, per: str) -> Iterator[tuple[str, str, int]]:
    """(sector or worksite, figure, amount), leaving out zeros."""
    where, parameters = sectors.within(state, scope)
    for group, standing, level, number in remembered_rows(
        state,
        f"""SELECT {per}, state, level, count(*) FROM spans
        WHERE {where} AND since < ? AND until >= ? GROUP BY 1, 2, 3""",
        *(*parameters, period.end, period.end),
    ):
        yield group, "worksites_identified", number
        yield group, f"worksites.{standing}.total", number
        if level:
            yield group, f"worksites.{standing}.level_{level}", number
    for group, *amounts in remembered_rows(
        state,
        f"""SELECT {per}, sum(rescued * (at >= ?)), sum(rescued), sum(dead * (at >= ?)), sum(dead)
        FROM counts WHERE {where} AND at < ? GROUP BY 1""",
        *(period.start, period.start, *parameters, period.end),
    ):
        for name, amount in zip(NAMES[-4:], amounts, strict=True):
            if amount:
                yield group, name, amount


def _teams(state: State, scope: str, period: Period) -> Iterator[tuple[str, teams.Standing]]:
    members = sectors.members(state, scope)
    for standing in teams.standings(state, period.end):
        if standing.is_vehicle:
            continue
        if standing.present and (members is None or standing.sector in members):
            yield f"teams.present.{standing.team.get('team_class') or 'other'}", standing
