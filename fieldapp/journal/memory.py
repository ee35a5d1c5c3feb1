"""Figures that many pages ask for, worked out again only when something that they read changes."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from fieldapp.journal import changes
from fieldapp.journal.schema import STATE_TABLES
from fieldapp.journal.state import Known, State

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Edge = tuple[int, str, int]  # the journal's last row, its hash, and the schema's version
_MOST = 200  # searches make keys without end
_EDGES = 3  # a slow reader may still be on an earlier state
# Those whose every change is noted. A figure that reads any other is forgotten at each entry.
_FOLLOWED = {*STATE_TABLES, "json_each"} - {"redirects"}


def edge_of(state: State) -> Edge:
    """A rebuild changes the schema's version, and nothing in the journal."""
    is_made = state.value("PRAGMA user_version")
    last = is_made and state.rows("SELECT rowid, hash FROM journal ORDER BY rowid DESC LIMIT 1")
    row, last_hash = last[0] if last else (0, "")
    return row, last_hash, state.value("PRAGMA schema_version")


class Memory:
    """What was worked out for the last few states of one file."""

    def __init__(self) -> None:
        self._known: dict[Edge, Known] = {}
        self._lock = threading.Lock()

    def of(self, state: State) -> Known:
        """`state` must be a committed snapshot."""
        return self._at(edge_of(state))

    def carry(self, before: Edge, after: Edge, changed: set[str]) -> None:
        """Keep what a write of ours left true. Another process's write keeps nothing."""
        if before == after or before[2] != after[2]:
            return
        for key, (result, read) in self._known.get(before, {}).copy().items():
            if read.isdisjoint(changed) and all(it in _FOLLOWED for it in read if "." not in it):
                self._at(after)[key] = result, read

    def _at(self, edge: Edge) -> Known:
        with self._lock:
            if edge not in self._known or len(self._known[edge]) > _MOST:
                self._known[edge] = {}
            for older in list(self._known)[:-_EDGES]:
                if older != edge:
                    del self._known[older]
            return self._known[edge]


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
            with changes.reading(state.db.conn) as read:
                state.known[key] = query(state, *args, **named), read
        found: Result = state.known[key][0]
        changes.rely_on(state.known[key][1])
        return found

    return ask


@remembered
def remembered_rows(state: State, sql: str, *parameters: object) -> list[Any]:
    """For one query that goes through a whole table."""
    return state.rows(sql, parameters)
