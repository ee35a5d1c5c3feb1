"""A message laid out to be read aloud: where to pause, and what differs from the last one."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fieldapp.doctrine.speech import Part

WORDS_BETWEEN_PAUSES = 40  # 20 seconds, at a pace that can be written down
_LONGEST_BREATH = 24
_SENTENCE_END = re.compile(r"(?<=\w\w[.!?…])\s+(?=[^\sa-zà-ÿ])")


class Line(NamedTuple):
    part: str  # the heading that it comes under
    heading: str  # on the first line of its part only
    text: str
    changed: bool
    pause: bool  # before it


def lines(
    said: Sequence[Part], before: Sequence[Part] | None = None, voice: Callable[[str], str] = str
) -> list[Line]:
    """`before` is the last message, if there was one. `voice` gives a sentence as it is said."""
    known = set(_sentences(before or ()))
    made: list[Line] = []
    words, current = 0, None
    for heading, sentence in _sentences(said):
        # The call and the sign-off, which have no heading, differ every time.
        changed = bool(before and heading) and (heading, sentence) not in known
        for text in _breaths(voice(sentence)):
            opening, current = heading if heading != current else "", heading
            length = _length(f"{opening} {text}")
            pause = words + length / 2 > WORDS_BETWEEN_PAUSES
            words = length if pause else words + length
            made.append(Line(heading, opening, text, changed, pause))
    return made


def dropped(said: Sequence[Part], before: Sequence[Part]) -> list[tuple[str, str]]:
    """The (heading, sentence) that the last message had and this one has not."""
    kept = set(_sentences(said))
    return [each for each in _sentences(before) if each[0] and each not in kept]


def _sentences(said: Sequence[Part]) -> Iterator[tuple[str, str]]:
    for heading, phrases in said:
        for phrase in phrases:
            yield from ((heading, each) for each in _SENTENCE_END.split(phrase))


def _breaths(sentence: str) -> Iterator[str]:
    """A long sentence in pieces, cut after a comma where there is one."""
    words = re.split(r" (?![:;!?»])", sentence)
    while len(words) > _LONGEST_BREATH:
        commas = [n for n in range(8, _LONGEST_BREATH) if words[n - 1].endswith((",", ";"))]
        cut = commas[-1] if commas else _LONGEST_BREATH * 2 // 3
        yield " ".join(words[:cut])
        words = words[cut:]
    yield " ".join(words)


def _length(text: str) -> int:
    return sum(any(map(str.isalnum, word)) for word in text.split())
