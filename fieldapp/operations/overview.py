"""The incident as it stands now: its sectors side by side, and what needs a decision."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.doctrine.deadlines import WARNING
from fieldapp.doctrine.speech import Part
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import FOREVER
from fieldapp.operations import (
    deadlines,
    figures,
    periods,
    places,
    sectors,
    teams,
    worksite_list,
)
from fieldapp.operations.withholding import Screen

SO_FAR = figures.Period(0, FOREVER)
Nameless = Callable[[str], str]


class Column(NamedTuple):
    scope: str
    sector: Record | None
    figures: Counter[str]
    outstanding: worksite_list.Outstanding


class Capped(NamedTuple):
    """The head of a list."""

    rows: list[Record]
    total: int

    @property
    def more(self) -> int:
        return self.total - len(self.rows)


@remembered
def columns(state: State) -> list[Column]:
    """Each sector with its sub-sectors; then what has no sector, if anything; then the total."""
    counted = _by_sector(state)

    def column(scope: str, sector: Record | None = None) -> Column:
        members = sectors.members(state, scope) or list(counted)
        total = sum((counted.get(member, Counter()) for member in members), Counter[str]())
        return Column(scope, sector, total, worksite_list.outstanding(state, scope))

    found = [column(each["id"], each) for each in sectors.every(state) if not each.get("parent")]
    if None in counted:
        found.append(column(sectors.NO_SECTOR))
    return [*found, column(sectors.WHOLE_INCIDENT)]


@remembered
def _by_sector(state: State) -> dict[str | None, Counter[str]]:
    return figures.by_sector(state, sectors.WHOLE_INCIDENT, SO_FAR)


@remembered
def _head(state: State, filters: worksite_list.Filters, size: int) -> Capped:
    return Capped(worksite_list.page(state, filters, 0, size), worksite_list.count(state, filters))


def trapped(state: State, size: int) -> Capped:
    """Worksites that hold someone alive, most urgent first."""
    return _head(state, worksite_list.Filters(trapped=True), size)


def unattended(state: State, size: int) -> Capped:
    return _head(state, worksite_list.Filters(state="waiting", pressing=True), size)


def active(state: State, size: int) -> Capped:
    return _head(state, worksite_list.Filters(state="active"), size)


def hazardous(state: State, size: int) -> Capped:
    return _head(state, worksite_list.Filters(hazardous=True), size)


def map_hazards(state: State) -> list[Record]:
    return [each for each in places.every(state) if each["type"] in ("hazard", "exclusion")]


@remembered
def free_teams(state: State) -> list[teams.Standing]:
    standings = teams.standings(state, SO_FAR.end)  # as `columns` asks, so worked out once
    return [it for it in standings if it.state == "available" and not it.is_vehicle]


def pressing_messages(outlook: deadlines.Outlook, now: int) -> list[deadlines.Deadline]:
    """Those that are late, longest overdue first; then those about to be."""
    seen = (each.seen_at(now) for each in outlook.owed)
    return [each for each in seen if each.state != "waiting"]


def next_change(state: State, outlook: deadlines.Outlook, asked: list[Record], now: int) -> int:
    """When the clock alone will next change the situation page."""
    # Other tablets' news ages, and is renewed, without any entry.
    step = times.MINUTE if state.find("tablet")[1:] else times.HOUR
    instants = [
        now - now % step + step,
        *(each.due - WARNING for each in outlook.owed),
        *(each.due + 1 for each in outlook.owed),
        *(each["eta"] + 1 for each in asked if each.get("eta")),
        *(each[end] for each in periods.every(state) for end in ("start", "end")),
    ]
    return int(min(each for each in instants if each > now))


def nameless(state: State) -> Nameless:
    """Takes victims' names out of free text, as on the radio: anyone may walk past a wall."""
    screen = Screen(state, ())
    return lambda text: screen.speech([Part("", [text])])[0].sentences[0]
