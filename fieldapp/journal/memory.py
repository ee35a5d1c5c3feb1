"""Figures that many pages ask for, worked out once for each state of the journal."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from fieldapp.journal.state import Known, State

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_MOST = 200  # searches make keys without end
# A rebuild changes the schema's version, and nothing in the journal.
_EDGE = """SELECT rowid, hash, (SELECT schema_version FROM pragma_schema_version)
    FROM journal ORDER BY rowid DESC LIMIT 1"""


class Memory:
    """What was worked out for the state of one file that was last read."""

    def __init__(self) -> None:
        self._last: tuple[object, Known] = None, {}

    def of(self, state: State) -> Known:
        """`state` must be a committed snapshot."""
        edge = state.rows(_EDGE)
        seen, known = self._last
        if seen != edge or len(known) > _MOST:
            known = {}
            self._last = edge, known
        return known


def remembered(
    query: Callable[Concatenate[State, Arguments], Result],
) -> Callable[Concatenate[State, Arguments], Result]:
    """For a query that depends on the entries and its arguments only: no clock, no language.

    Readers share the result, so none may change it. Inside a write it is always worked out afresh.
    """

    @wraps(query)
    def ask(state: State, /, *args: Arguments.args, **named: Arguments.kwargs) -> Result:
        if state.known is None:
            return query(state, *args, **named)
        key = query, args, tuple(named.items())
        if key not in state.known:
            state.known[key] = query(state, *args, **named)
        found: Result = state.known[key]
        return found

    return ask
