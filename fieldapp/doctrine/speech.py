"""French as it is said on the radio. Nothing is said for what is blank."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from fieldapp.doctrine import times
from fieldapp.doctrine.text import fold

# Words whose h is silent, and so take d’ as a vowel does.
_MUTE_H = "habit|hebergement|helico|helisurface|herb|heure|homme|hopit|hotel|huile|hydr"
_ELIDED = re.compile(f"[aeiou]|y[^aeiou]|{_MUTE_H}")
_MONTHS = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"


class Part(NamedTuple):
    heading: str  # such as "JE VOIS"; empty for the call and the sign-off
    sentences: list[str]


def parts(*given: tuple[str, Iterable[str | None]]) -> list[Part]:
    """(heading, phrases), less the blank phrases and the headings that have none."""
    made = (Part(heading, [*filter(None, map(sentence, said))]) for heading, said in given)
    return [each for each in made if each.sentences]


def sentence(phrase: str | None) -> str:
    """On one line, with a capital and a full stop."""
    lines = [" ".join(line.split()) for line in (phrase or "").splitlines() if line.strip()]
    ended = (line if line[-1] in ".!?…:" else f"{line.rstrip(' ,;')}." for line in lines)
    return " ".join(line[0].upper() + line[1:] for line in ended)


def counted(number: int | None, one: str, many: str = "", feminine: bool = False) -> str:
    """`aucune victime`, `une victime`, `2 victimes`; nothing if the number is unknown."""
    if number is None:
        return ""
    if number > 1:
        return f"{number} {many or ' '.join(map(_plural, one.split()))}"
    return f"{'un' if number else 'aucun'}{'e' if feminine else ''} {one}"


def _plural(word: str) -> str:
    return word if word.isupper() or word[-1] in "sxz" else f"{word}s"


def listed(words: Iterable[str | None]) -> str:
    """`a, b et c`."""
    *others, last = [*filter(None, words)] or [""]
    return f"{', '.join(others)} et {last}" if others else last


def de(words: str) -> str:
    """`de gaz`, `d’explosion`."""
    return f"d’{words}" if _ELIDED.match(fold(words)) else f"de {words}"


def lowered(label: str) -> str:
    """A label within a sentence. An acronym keeps its capitals."""
    first = re.split(r"[\s/-]", label)[0]
    return label if first[1:] != first[1:].lower() else label[:1].lower() + label[1:]


def filled(template: str, *values: object) -> str:
    """The template with its `{}` filled in, or nothing if a value is blank."""
    return "" if any(each in (None, "") for each in values) else template.format(*values)


def clock(at: int, zone: str) -> str:
    """`14 heures 05`, `une heure`; on the night the clocks go back, which of the two it is."""
    time = times.local(at, zone)
    hours = {0: "zéro heure", 1: "une heure"}.get(time.hour, f"{time.hour} heures")
    said = f"{hours} {time:%M}" if time.minute else hours
    if times.is_repeated(time):
        return f"{said}, heure {'d’hiver' if time.fold else 'd’été'}"
    return said


def moment(at: int, zone: str) -> str:
    """`le 1er mars à 14 heures 05`: no listener can take the day for the month or the hour."""
    time = times.local(at, zone)
    day = "1er" if time.day == 1 else time.day
    return f"le {day} {_MONTHS.split()[time.month - 1]} à {clock(at, zone)}"


def as_text(said: Iterable[Part]) -> str:
    return "\n".join(
        (f"{heading} : " if heading else "") + " ".join(sentences) for heading, sentences in said
    )
