"""Keeping victims out of the free text of every export, and of the API."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from fieldapp.doctrine.names import Register
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import State
from fieldapp.language import _

Discreet = Callable[[str], str]
_SHORTEST_NUMBER = 5  # a shorter one cannot be told from a house number or a count
_TOKEN = re.compile(r"\w+")
_EVER_TYPED = """SELECT DISTINCT key, value FROM journal, json_each(body, '$.changes')
    WHERE kind = 'victim' AND key IN ('names', 'sinus', 'receiver') AND value > ''"""


class _Secrets:
    """What the register ever held: a note or a document may still quote a corrected name."""

    def __init__(self, typed: list[tuple[str, str]]) -> None:
        self.any = bool(typed)
        self.names = {value for key, value in typed if key == "names"}
        self.register = Register(self.names)
        self.numbers = _by_longest_word(value for key, value in typed if key == "sinus")


@remembered
def _secrets(state: State) -> _Secrets:
    # Not through `state.rows`, which a nameless state screens.
    return _Secrets([(key, str(value)) for key, value in state.db.conn.execute(_EVER_TYPED)])


def is_needed(state: State) -> bool:
    return _secrets(state).any


def withheld() -> str:
    return _("[name withheld]")


def screen(state: State, names: bool = False) -> Discreet:
    """Takes victims' names and SINUS numbers out of a text, unless `names` allows them."""
    if names:
        return str
    secrets, no_name, no_number = _secrets(state), withheld(), _("[number withheld]")

    @lru_cache(maxsize=20_000)
    def screened(text: str) -> str:
        if text in secrets.names:
            return no_name
        for token in _TOKEN.findall(text.upper()) if secrets.numbers else ():
            for number in secrets.numbers.get(token, ()):
                text = re.sub(rf"(?i)(?<!\w){re.escape(number)}(?!\w)", no_number, text)
        for start, end in reversed(secrets.register.spans(text)):
            text = text[:start] + no_name + text[end:]
        return text

    return screened


def _by_longest_word(numbers: Iterable[str]) -> dict[str, list[str]]:
    """So that a text is not searched for each number in turn."""
    found: dict[str, list[str]] = {}
    for number in sorted(numbers, key=len, reverse=True):
        if len(number) >= _SHORTEST_NUMBER and (tokens := _TOKEN.findall(number.upper())):
            found.setdefault(max(tokens, key=len), []).append(number)
    return found
