"""Sector letters and worksite codes."""

import itertools
import re
import string
from collections.abc import Collection, Iterator
from typing import NamedTuple

from fieldapp.doctrine.text import fold
from fieldapp.language import _
from fieldapp.refusal import Refusal

# I and O read as 1 and 0 on a wall.
_PROPOSED_LETTERS = [letter for letter in string.ascii_uppercase if letter not in "IO"]
_GAP = r"[ \-‐‑‒–—−_]*"
_TYPED_CODE = re.compile(rf"([a-z]{{0,2}}){_GAP}([0-9]{{1,6}}){_GAP}([a-z]{{0,2}})")


class Code(NamedTuple):
    """`B-2a` is sector B, number 2, site a. `A-FRA01-0056` is number 56 of team FRA01."""

    sector: str
    number: int
    site: str = ""
    team: str = ""

    def __str__(self) -> str:
        number = f"{self.number:04}" if self.team else str(self.number)
        return "-".join(filter(None, (self.sector, self.team, number))) + self.site

    @property
    def series(self) -> str:
        """The run of numbers that this code is drawn from."""
        return f"team {self.team}" if self.team else self.sector

    @property
    def order(self) -> str:
        """Sorts A-2 before A-10, Z before AA, and a worksite just before its sites."""
        return f"{self.sector:>2} {self.team:<12} {self.number:07} {self.site:>2}"


def read_code(text: str) -> Code | None:
    """Read a code however it was typed (`b2a`, `B 2 a`, `B–02A`), or None if it is not one."""
    match = _TYPED_CODE.fullmatch(fold(text))
    if not match or not int(match[2]):
        return None
    return Code(match[1].upper(), int(match[2]), match[3])


def read_sector_letter(text: str) -> str:
    letter = text.strip().upper()
    if not re.fullmatch("[A-Z]{1,2}", letter):
        raise Refusal(
            _("A sector is one or two letters, such as A or AB, not “%(text)s”.", text=text),
            "letter",
        )
    return letter


def team_prefix(team_name: str) -> str:
    """A team's id as it stands in a code: `SDIS 26` gives `SDIS26`."""
    return re.sub("[^A-Z0-9]", "", fold(team_name).upper())[:12]


def next_sector_letter(taken: Collection[str]) -> str:
    return _first_free(_PROPOSED_LETTERS, taken)


def next_site_letter(taken: Collection[str]) -> str:
    return _first_free(string.ascii_lowercase, taken)


def _first_free(alphabet: Collection[str], taken: Collection[str]) -> str:
    for letters in _one_then_two(alphabet):
        if letters not in taken:
            return letters
    raise Refusal(_("Every letter is taken."))


def _one_then_two(alphabet: Collection[str]) -> Iterator[str]:
    yield from alphabet
    yield from map("".join, itertools.product(alphabet, repeat=2))
