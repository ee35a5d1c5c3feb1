"""Keeping victims out of the free text of an export."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from fieldapp.doctrine.names import WITHHELD, Register
from fieldapp.journal.state import State

Discreet = Callable[[str], str]
_NO_NUMBER = "[n° retiré]"
_SHORTEST_NUMBER = 5  # a shorter one cannot be told from a house number or a count
_TOKEN = re.compile(r"\w+")


def screen(state: State, names: bool = False) -> Discreet:
    """Takes the register's names and SINUS numbers out of a text, unless `names` allows them."""
    if names:
        return str
    victims = state.find("victim")
    return without(
        {each["names"] for each in victims if each.get("names")},
        {each["sinus"] for each in victims if each.get("sinus")},
    )


def without(names: Iterable[str], sinus_numbers: Iterable[str]) -> Discreet:
    register, numbers = Register(names), _by_longest_word(sinus_numbers)

    @lru_cache(maxsize=20_000)
    def screened(text: str) -> str:
        for token in _TOKEN.findall(text.upper()) if numbers else ():
            for number in numbers.get(token, ()):
                text = re.sub(rf"(?i)(?<!\w){re.escape(number)}(?!\w)", _NO_NUMBER, text)
        for start, end in reversed(register.spans(text)):
            text = text[:start] + WITHHELD + text[end:]
        return text

    return screened


def _by_longest_word(numbers: Iterable[str]) -> dict[str, list[str]]:
    """So that a text is not searched for each number in turn."""
    found: dict[str, list[str]] = {}
    for number in sorted(numbers, key=len, reverse=True):
        if len(number) >= _SHORTEST_NUMBER and (tokens := _TOKEN.findall(number.upper())):
            found.setdefault(max(tokens, key=len), []).append(number)
    return found
