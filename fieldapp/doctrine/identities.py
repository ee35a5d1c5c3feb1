"""Taking names, SINUS numbers and receivers out of free text, for an archive.

It is stricter than the radio's rule: nobody is there to read the result before it leaves.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from fieldapp.doctrine.names import Register
from fieldapp.doctrine.text import fold

REMOVED = "[retiré]"
_TOKEN = re.compile(r"\d+|(?:[^\W\d_]|[\u0300-\u036f])+")
_PHONE = re.compile(r"\d(?:[ .\-\u00a0]?\d){5,}")
_EMAIL = re.compile(r"[\w.+-]+@[\w.-]+")
_TITLED = re.compile(r"\b(?i:m|mr|mme|mlle|dr|monsieur|madame|famille)\.? +([^\d,;(]+)")
_SHORTEST = 4  # a shorter SINUS number is also a count or a house number


class Identities:
    def __init__(
        self, names: Collection[str], numbers: Collection[str], receivers: Collection[str]
    ) -> None:
        titled = [_proper(found) for each in receivers for found in _TITLED.findall(each)]
        self._register = Register([*names, *map(" ".join, titled)])
        phrases = [each if len(each) >= _SHORTEST else f"sinus {each}" for each in numbers]
        phrases += [part for each in receivers for part in _contacts(each)]
        self._phrases = {key for key in map(_squeezed, phrases) if len(key) > 2}
        self._starts = {key[:end] for key in self._phrases for end in range(1, len(key) + 1)}
        self.without = lru_cache(maxsize=20_000)(self._without)

    def _without(self, text: str) -> str:
        tokens = list(_TOKEN.finditer(text))
        spans = [*self._register.spans(text), *self._capitals(tokens), *self._known(tokens)]
        parts, done = [], 0
        for start, end in sorted(spans):
            if start >= done:
                parts += [text[done:start], REMOVED]
            done = max(done, end)
        return "".join(parts) + text[done:]

    def _capitals(self, tokens: list[re.Match[str]]) -> Iterator[tuple[int, int]]:
        """A name that is also an everyday word goes wherever it has a capital."""
        for token in tokens:
            if token[0][0].isupper() and self._register.spans(f"Mme {token[0]}"):
                yield token.span()

    def _known(self, tokens: list[re.Match[str]]) -> Iterator[tuple[int, int]]:
        """Numbers and contacts, however they are spaced or punctuated."""
        for first, token in enumerate(tokens):
            key = ""
            for last in range(first, len(tokens)):
                key += fold(tokens[last][0])
                if key not in self._starts:
                    break
                if key in self._phrases:
                    yield token.start(), tokens[last].end()


def _contacts(receiver: str) -> Iterator[str]:
    yield receiver
    yield from _EMAIL.findall(receiver)
    for number in map(_squeezed, _PHONE.findall(receiver)):
        yield from (number, number[-9:], f"0{number[-9:]}", f"33{number[-9:]}")
    for part in re.split(r"[\d,;:/()]", receiver):
        if len(words := _proper(part)) > 1:
            yield from (" ".join(words), " ".join(reversed(words)))


def _proper(text: str) -> list[str]:
    return [word for word in _TOKEN.findall(text) if word[0].isupper()]


def _squeezed(text: str) -> str:
    return "".join(map(fold, _TOKEN.findall(text)))
