"""The triage letter, derived from a worksite's facts, and the suggested order of work."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

from fieldapp.language import N_, _

EDITIONS = {"2015": "Valabre 2019 / INSARAG 2015", "2020": "INSARAG 2020"}

_LETTERS_2015 = {
    ("live", "3"): "A",
    ("live", "4"): "B",
    ("big", "3"): "C",
    ("small", "3"): "D",
    ("big", "4"): "E",
    ("small", "4"): "F",
}
_LETTERS_2020 = {"short": "A", "long": "B"}
MEANINGS = {
    "2015": {
        "A": N_("Confirmed live victims, level 3 needed"),
        "B": N_("Confirmed live victims, level 4 needed"),
        "C": N_("Unknown victims, big voids, level 3 needed"),
        "D": N_("Unknown victims, small voids, level 3 needed"),
        "E": N_("Unknown victims, big voids, level 4 needed"),
        "F": N_("Unknown victims, small voids, level 4 needed"),
    },
    "2020": {
        "A": N_("Confirmed live victims, under 12 h of work"),
        "B": N_("Confirmed live victims, 12 h of work or more"),
        "C": N_("Possible live victims"),
        "D": N_("Deceased only"),
    },
}
_FACT_NAMES = {
    "confirmed_live": N_("the number confirmed alive"),
    "missing": N_("the number missing"),
    "voids": N_("the size of the voids"),
    "level_needed": N_("the work level needed"),
    "duration": N_("the duration of the work"),
}


@dataclass(frozen=True)
class Facts:
    """What a classification says. None is unknown, never zero."""

    missing: int | None = None
    confirmed_live: int | None = None
    deceased: int | None = None  # 2020
    voids: str | None = None  # 2015: "big" or "small"
    level_needed: str | None = None  # 2015: "3" or "4"
    duration: str | None = None  # 2020: "short" or "long"

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> "Facts":
        return cls(**{field.name: values.get(field.name) for field in fields(cls)})


class Category(NamedTuple):
    """A letter; or the facts lacking for one; or neither, when nobody is missing."""

    letter: str | None = None
    lacking: tuple[str, ...] = ()


def classify(facts: Facts, edition: str) -> Category:
    return _classify_2020(facts) if edition == "2020" else _classify_2015(facts)


def _classify_2015(facts: Facts) -> Category:
    if not facts.confirmed_live and facts.missing == 0:
        return Category()
    row = "live" if facts.confirmed_live else facts.voids
    if row and facts.level_needed:
        return Category(_LETTERS_2015[row, facts.level_needed])
    answers = {"voids": row, "level_needed": facts.level_needed}
    return Category(lacking=tuple(name for name, answer in answers.items() if not answer))


def _classify_2020(facts: Facts) -> Category:
    if facts.confirmed_live:
        if facts.duration:
            return Category(_LETTERS_2020[facts.duration])
        return Category(lacking=("duration",))
    if facts.missing:
        return Category("C")
    # "Deceased only" stops a rescue, so it needs both counts stated as zero.
    answers = {"confirmed_live": facts.confirmed_live, "missing": facts.missing}
    lacking = tuple(name for name, answer in answers.items() if answer is None)
    return Category("D") if facts.deceased and not lacking else Category(lacking=lacking)


def implied_by(letter: str, edition: str) -> dict[str, str]:
    """The answers, other than counts, that a letter stands for."""
    if edition == "2020":
        durations = {each: duration for duration, each in _LETTERS_2020.items()}
        return {"duration": durations[letter]} if letter in durations else {}
    for (row, level), each in _LETTERS_2015.items():
        if each == letter:
            return {"level_needed": level} | ({} if row == "live" else {"voids": row})
    return {}


def reason(category: Category, edition: str) -> str:
    if category.letter:
        return _(MEANINGS[edition][category.letter])
    if category.lacking:
        facts = ", ".join(_(_FACT_NAMES[name]) for name in category.lacking)
        return _("Unclassified. Still needed: %(facts)s.", facts=facts)
    return _("Nobody is missing: no letter.")


def lags_behind(letter: str | None, trapped: int | None) -> bool:
    """Whether the letter no longer fits the number of live victims still trapped."""
    return bool(trapped) != (letter in ("A", "B"))


def urgency(facts: Facts, edition: str, trapped: int, missing: int) -> tuple[int, int, int]:
    """The suggested order of work, lowest first, from the facts and the present counts."""
    category = classify(facts, edition)
    letter = category.letter
    if trapped and letter not in ("A", "B"):
        # A live contact does not wait at the bottom of the list for its paperwork.
        letter = "A" if facts.level_needed == "3" else "B"
    unclassified, nobody_alive = 6, 7
    if edition == "2020":
        ranks = {"A": 0, "B": 0, "C": 1, "D": nobody_alive}
    else:
        ranks = {letter: rank for rank, letter in enumerate("ABCDEF")}
    if letter:
        return ranks[letter], -trapped, -missing
    return (unclassified if category.lacking else nobody_alive + 1), 0, -missing
