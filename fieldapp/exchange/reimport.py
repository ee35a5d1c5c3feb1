"""The column of a worksite export that holds what its other columns cannot give back.

It is JSON: when the worksite was identified, the answers that its category follows from, the
bodies removed, and each team's work there as [team, level, since, completed, until].
"""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.doctrine.text import clean
from fieldapp.doctrine.work import LEVELS
from fieldapp.forms.types import COUNT_LIMIT, LINE_LIMIT
from fieldapp.journal.entry import Values, canonical
from fieldapp.journal.spans import FOREVER
from fieldapp.journal.state import Record, State

_CHOICES = {"voids": ("big", "small"), "level_needed": ("3", "4"), "duration": ("short", "long")}
_MOST_STINTS = 500


class Stint(NamedTuple):
    team: str
    level: int
    since: int
    completed: int | None
    until: int | None


class Details(NamedTuple):
    since: int | None = None
    facts: Values | None = None  # None if it was never classified
    removed: int = 0
    work: Sequence[Stint] = ()


def cells(state: State, worksites: Sequence[Record]) -> dict[str, str]:
    """By worksite id."""
    work = defaultdict(list)
    for worksite, *stint in state.rows(
        f"""SELECT worksite, json_extract(t.data, '$.name'), level, since, completed,
        nullif(until, {FOREVER}) FROM engagements e JOIN teams t ON t.id = team ORDER BY e.rowid"""
    ):
        work[worksite].append(stint)
    removed = dict(
        state.rows(
            """SELECT worksite, sum(json_extract(data, '$.people')) FROM marks
            WHERE NOT withdrawn AND json_extract(data, '$.type') = 'removed' GROUP BY worksite"""
        )
    )
    return {it["id"]: _cell(it, removed.get(it["id"]), work.get(it["id"])) for it in worksites}


def _cell(worksite: Record, removed: int | None, work: object) -> str:
    facts = _known({key: worksite.get(key) for key in (*STATED_COUNTS, *_CHOICES)})
    own = {"since": worksite["since"], "facts": facts if worksite.get("classified") else None}
    return canonical(_known(own | {"removed": removed, "work": work}))


def _known(values: Values) -> Values:
    return {key: value for key, value in values.items() if value is not None}


def read(text: str) -> Details | None:
    """None if the cell was damaged, as by a program that cuts long text."""
    try:
        given = Details(**json.loads(text))
        details = given._replace(work=[Stint(*each) for each in given.work])
        return details if _is_sound(details) else None
    except (ValueError, TypeError, AttributeError, RecursionError):
        return None


def _is_sound(details: Details) -> bool:
    facts = {} if details.facts is None else details.facts
    return (
        _is_time(details.since)
        and _is_count(details.removed)
        and all(
            _is_count(value) if key in STATED_COUNTS else value in _CHOICES.get(key, ())
            for key, value in facts.items()
        )
        and len(details.work) <= _MOST_STINTS
        and all(map(_is_stint, details.work))
    )


def _is_stint(stint: Stint) -> bool:
    times = [stint.since, *(at for at in (stint.completed, stint.until) if at is not None)]
    return (
        0 < len(stint.team) <= LINE_LIMIT
        and stint.team == clean(stint.team)
        and type(stint.level) is int
        and stint.level in LEVELS
        and all(map(_is_time, times))
        and times == sorted(times)
    )


def _is_time(value: object) -> bool:
    return type(value) is int and 0 < value < 2**33


def _is_count(value: object) -> bool:
    return type(value) is int and 0 <= value <= COUNT_LIMIT
