"""Keeping victims out of the free text of an export."""

import re
from collections.abc import Callable
from functools import lru_cache

from fieldapp.doctrine.speech import Part
from fieldapp.journal.state import State
from fieldapp.operations.withholding import Screen

Discreet = Callable[[str], str]
_WITHHELD = "[n° retiré]"
_SHORTEST_NUMBER = 5  # a shorter one cannot be told from a house number or a count
_TOKEN = re.compile(r"\w+")


def screen(state: State, names: bool = False) -> Discreet:
    """Takes the register's names and SINUS numbers out of a text, unless `names` allows them."""
    if names:
        return str
    withholding, numbers = Screen(state, ()), _numbers(state)

    @lru_cache(maxsize=4096)
    def screened(text: str) -> str:
        for token in _TOKEN.findall(text.upper()) if numbers else ():
            for number in numbers.get(token, ()):
                text = re.sub(rf"(?i)(?<!\w){re.escape(number)}(?!\w)", _WITHHELD, text)
        withholding.flags.clear()
        return withholding.speech([Part("", [text])])[0].sentences[0]

    return screened


def _numbers(state: State) -> dict[str, list[str]]:
    """SINUS numbers by their longest word, so that a text is not searched for each in turn."""
    found: dict[str, list[str]] = {}
    for victim in state.find("victim"):
        number = victim.get("sinus") or ""
        if len(number) >= _SHORTEST_NUMBER and (tokens := _TOKEN.findall(number.upper())):
            found.setdefault(max(tokens, key=len), []).append(number)
    return found
