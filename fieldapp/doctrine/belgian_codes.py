"""The code tables of the Belgian intervention report. Being official, they stay French."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from fieldapp.doctrine.text import fold
from fieldapp.language import N_

# In the order of their official numbers, 1 to 5.
TABLES = {
    "incidents": N_("Types of incident"),
    "buildings": N_("Types of building"),
    "actions": N_("Actions taken"),
    "vehicles": N_("Types of vehicle"),
    "teams": N_("Special teams"),
}
_FIRES = ("1", "7")


class Code(NamedTuple):
    code: str
    path: tuple[str, ...]  # its main group, group and subgroup, as far as it has them

    @property
    def label(self) -> str:
        """The code, and enough of its path to tell it from every other."""
        words = self.path[-2:]
        if words[0].startswith("Général"):
            words = (self.path[0], self.path[-1])
        return f"{self.code} {' · '.join(dict.fromkeys(words))}"

    def answers(self, search: str) -> bool:
        """`1.1` finds 1.1.1 but not 1.10.1; other words are looked for anywhere in its path."""
        text = fold(" ".join(self.path))
        return all(
            f"{self.code}.".startswith(f"{word.rstrip('.')}.")
            if word[0].isdigit()
            else word in text
            for word in fold(search).split()
        )


@cache
def names() -> dict[str, dict[str, str]]:
    """Each table's words by code, headings included."""
    return tomllib.loads(
        files("fieldapp.doctrine").joinpath("belgian_codes.toml").read_text("utf-8")
    )


@cache
def codes(table: str) -> tuple[Code, ...]:
    """Those that a report may give: the ones with nothing under them."""
    named = names()[table]
    headings = {code.rpartition(".")[0] for code in named}
    return tuple(
        Code(code, tuple(named[each] for each in _lineage(code)))
        for code in named
        if code not in headings
    )


def is_fire(incident_code: str) -> bool:
    return incident_code.partition(".")[0] in _FIRES


def _lineage(code: str) -> list[str]:
    parts = code.split(".")
    return [".".join(parts[: depth + 1]) for depth in range(len(parts))]
