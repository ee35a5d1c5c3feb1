"""What tablets disagree on, for a person to settle (à régler).

Each module here may have FINDERS: functions of a State that yield Disputes. They run again after
every save, so they must cost little when there is nothing to find.
"""

import importlib
import logging
import pkgutil
import sqlite3
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType
from typing import NamedTuple

from fieldapp.journal.entry import canonical, digest
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations.clocks import off as off_clocks
from fieldapp.refusal import NotFound, Refusal

# Places in the list: what changes who is searched for comes first.
LIVES, WORK, PAPER = range(3)
UNCHECKED = "unchecked"
_ODD = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError)


class Remedy(NamedTuple):
    """One tap. `run` writes a line in the log, so that it can be undone."""

    key: str  # unique in its dispute, and the same in every language
    label: str
    run: Callable[[Transaction], object]


class Side(NamedTuple):
    text: str
    author: str = ""
    at: int | None = None
    shown: bool = False  # the one that pages and reports use meanwhile
    remedy: Remedy | None = None  # the tap that says this side is right


class Link(NamedTuple):
    label: str
    endpoint: str
    values: Mapping[str, str] = MappingProxyType({})


@dataclass(frozen=True)
class Dispute:
    key: str  # names it among all others, such as "clash/<record>/<field>"
    title: str
    sides: Sequence[Side] = ()
    remedies: Sequence[Remedy] = ()  # besides those of the sides
    links: Sequence[Link] = ()
    note: str = ""  # what holds meanwhile, or what the remedies will do
    worksites: Sequence[str] = ()  # whose pages give notice of it
    rank: int = WORK
    facts: object = None  # any JSON: a tap is refused if it has changed since the page was drawn

    @property
    def every_remedy(self) -> list[Remedy]:
        return [*(side.remedy for side in self.sides if side.remedy), *self.remedies]

    @property
    def fingerprint(self) -> str:
        sides = [(side.author, side.at) for side in self.sides]
        return digest(canonical([self.facts, sides, [r.key for r in self.every_remedy]]))[:16]


Finder = Callable[[State], Iterable[Dispute]]


def every(state: State) -> list[Dispute]:
    found = (dispute for finder in _finders() for dispute in _found_by(finder, state))
    return sorted(found, key=lambda dispute: dispute.rank)


def _found_by(finder: Finder, state: State) -> Iterator[Dispute]:
    """One odd value from another tablet must stop neither the exchange nor the other checks."""
    try:
        yield from finder(state)
    except (*_ODD, NotFound, sqlite3.ProgrammingError):
        logging.getLogger(__name__).exception("%s could not finish", finder.__name__)
        yield Dispute(
            f"{UNCHECKED}/{finder.__name__}",
            _("This list may be incomplete"),
            note=_(
                "A check met an entry that makes no sense to this version of fieldapp. Put the"
                " same version on every tablet."
            ),
            rank=LIVES,
        )


def count(state: State, worksite_id: str | None = None) -> int:
    return _counts(state, tuple(off_clocks(state).items()))[worksite_id]


@remembered
def _counts(state: State, _clocks: object) -> Counter[str | None]:
    """By worksite, and in all under None. Clocks are in the key: no entry tells of them."""
    return Counter(about for each in every(state) for about in {None, *each.worksites})


def settle(tx: Transaction, key: str, remedy_key: str, seen: str | None = None) -> None:
    """Find it again under the write lock. `seen` is its fingerprint on the page that asked."""
    dispute = next((each for each in every(tx) if each.key == key), None)
    if dispute is None:
        raise Refusal(_("This was settled meanwhile."))
    remedy = next((each for each in dispute.every_remedy if each.key == remedy_key), None)
    if remedy is None or seen not in (None, dispute.fingerprint):
        raise Refusal(_("This changed while it was on screen. Read it again before choosing."))
    remedy.run(tx)


@cache
def _finders() -> list[Finder]:
    names = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    modules = map(importlib.import_module, names)
    return [finder for module in modules for finder in getattr(module, "FINDERS", ())]
