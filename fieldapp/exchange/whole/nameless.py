"""An incident read without its victims' names, so that nothing made from it can hold one."""

import json
import re
from functools import cache, lru_cache
from sys import intern
from typing import Any

from fieldapp.exchange import discretion
from fieldapp.forms.catalogue import every_form
from fieldapp.journal.state import Parameters, Record, State

# What the program reads, and nobody typed: a victim called Paris must not break the time zone.
_STRUCTURE = frozenset(
    {"action", "code", "code_order", "coordinates", "figure", "form", "id_parts", "kind"}
    | {"colour", "letter", "priority", "series", "sets", "timezone", "adapted", "statements"}
)
_PERSONAL = ("sinus", "receiver", "identity")  # each leads to a name
_GEOMETRY = re.compile(r"(Multi)?(Point|LineString|Polygon)|Feature|(Feature|Geometry)Collection")
_IDENTIFIER = re.compile(r"(\w+:)?[0-9a-f-]{8,}")
_KEYWORDS = "possible live dead extracted died removed waiting active finished text line stamp"


def as_asked(state: State, names: bool) -> State:
    return state if names or isinstance(state, Nameless) else Nameless(state)


class Nameless(State):
    """Every text that is read passes through `discretion.screen`."""

    def __init__(self, state: State) -> None:
        # A memory of its own: what other readers worked out holds names.
        super().__init__(state.db, None if state.known is None else lambda _self: {})
        self._needed = discretion.is_needed(state)
        self._discreet, self._no_name = discretion.screen(state), discretion.withheld()
        self._text = lru_cache(maxsize=20_000)(self._withheld)
        self._layers = dict.fromkeys(each for (each,) in state.rows("SELECT content FROM layers"))

    def records(self, sql: str, parameters: Parameters = ()) -> list[Record]:
        if not self._needed:
            return super().records(sql, parameters)
        return [self._screened(json.loads(it[0])) for it in self.db.conn.execute(sql, parameters)]

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        cursor = self.db.conn.execute(sql, parameters)
        if not self._needed:
            return cursor.fetchall()
        columns = [each[0] for each in cursor.description]
        return [tuple(map(self._cell, columns, row)) for row in cursor]

    def blob(self, content_hash: str) -> bytes | None:
        if not self._needed or content_hash not in self._layers:
            return super().blob(content_hash)
        if not self._layers[content_hash] and (content := super().blob(content_hash)):
            self._layers[content_hash] = json.dumps(self._screened(json.loads(content))).encode()
        return self._layers[content_hash]

    def _cell(self, column: str, value: Any) -> Any:
        if column in ("data", "outline", "body") and value:
            return json.dumps(self._screened(json.loads(value)))
        return self._screened(value, column)

    def _screened(self, value: Any, key: str = "") -> Any:
        if key in _STRUCTURE:
            return value
        if key in _PERSONAL and value and isinstance(value, str):
            return self._no_name
        if isinstance(value, str):
            return self._text(value)
        if isinstance(value, dict):
            # One copy of each key, not one for each line of the log.
            return {intern(name): self._screened(each, name) for name, each in value.items()}
        return [self._screened(each) for each in value] if isinstance(value, list) else value

    def _withheld(self, text: str) -> str:
        if text in _vocabulary() or _IDENTIFIER.fullmatch(text) or _GEOMETRY.fullmatch(text):
            return text
        return self._discreet(text)


@cache
def _vocabulary() -> frozenset[str]:
    fields = (it for form in every_form() for each in form.fields for it in (each, *each.columns))
    return frozenset([*_KEYWORDS.split(), *(it.value for each in fields for it in each.choices)])
