"""Keeping victims' names out of radio messages."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from fieldapp.doctrine.names import WITHHELD, Register
from fieldapp.doctrine.speech import Part
from fieldapp.doctrine.text import fold
from fieldapp.forms.definition import Field
from fieldapp.journal.entry import Values, digest
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import State

_AROUND = 30  # characters shown on each side of a name
_SIGNATURE = "prepared_by"  # a rescuer's name, which is printed and not said


class Flag(NamedTuple):
    key: str  # of this place in this very text: a statement about a street clears nothing else
    before: str
    name: str
    after: str
    cleared: bool  # someone stated that it is not a victim's name


class Screen:
    """Withholds names from what passes through it, and keeps a flag for each."""

    def __init__(self, state: State, cleared: Collection[str]) -> None:
        self._register = _names(state)
        self._cleared = cleared
        self.flags: dict[str, Flag] = {}

    def values(self, fields: Iterable[Field], values: Values) -> Values:
        asked = (each for each in fields if values.get(each.key) and each.key != _SIGNATURE)
        return values | {each.key: self._answer(each, values[each.key]) for each in asked}

    def speech(self, said: Iterable[Part]) -> list[Part]:
        """For words that a message takes straight from the record. It follows `values`."""
        passed = {w for f in self.flags.values() if f.cleared for w in fold(f.name).split()}
        return [Part(head, [self._text(each, passed) for each in told]) for head, told in said]

    def _answer(self, field: Field, value: Any) -> Any:
        if field.type == "table":
            return [self.values(field.columns, row) for row in value]
        if field.type == "grid":
            return {key: self.values(field.columns, row) for key, row in value.items()}
        return self._text(str(value)) if field.type in ("text", "longtext") else value

    def _text(self, text: str, passed: Collection[str] = ()) -> str:
        shown = text
        for start, end in reversed(self._register.spans(text)):
            name, key = text[start:end], digest(f"{start} {end} {text}")[:16]
            if all(word in passed for word in fold(name).split()):
                continue
            around = text[max(0, start - _AROUND) : start], text[end : end + _AROUND]
            self.flags[key] = Flag(key, around[0], name, around[1], key in self._cleared)
            if key not in self._cleared:
                shown = shown[:start] + WITHHELD + shown[end:]
        return shown


@remembered
def _names(state: State) -> Register:
    rows = state.rows(
        """SELECT DISTINCT json_extract(data, '$.names') AS names FROM victims
        WHERE withdrawn = 0 AND names > ''"""
    )
    return _register(tuple(name for (name,) in rows))


@lru_cache(maxsize=2)
def _register(names: tuple[str, ...]) -> Register:
    return Register(names)
