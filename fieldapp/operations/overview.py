"""All sectors side by side, as they stand now."""

from collections import Counter
from typing import NamedTuple

from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import FOREVER
from fieldapp.operations import figures, sectors, worksite_list

SO_FAR = figures.Period(0, FOREVER)


class Column(NamedTuple):
    scope: str
    sector: Record | None
    figures: Counter[str]
    outstanding: worksite_list.Outstanding


def columns(state: State) -> list[Column]:
    """Each sector with its sub-sectors; then what has no sector, if anything; then the total."""
    counted = figures.by_sector(state, sectors.WHOLE_INCIDENT, SO_FAR)

    def column(scope: str, sector: Record | None = None) -> Column:
        members = sectors.members(state, scope) or list(counted)
        total = sum((counted.get(member, Counter()) for member in members), Counter[str]())
        return Column(scope, sector, total, worksite_list.outstanding(state, scope))

    found = [column(each["id"], each) for each in sectors.every(state) if not each.get("parent")]
    if None in counted:
        found.append(column(sectors.NO_SECTOR))
    return [*found, column(sectors.WHOLE_INCIDENT)]
