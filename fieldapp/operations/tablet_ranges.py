"""Each tablet's own worksite numbers, so that codes do not collide while it is cut off.

A range holds in every sector.
"""

import secrets
from collections.abc import Iterator
from itertools import combinations, count, islice
from typing import NamedTuple

from fieldapp.journal.state import State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.refusal import Refusal

SPAN = 50
FOUNDER = 100  # the tablet that started the incident keeps at least the numbers up to this
CHOICES = 60  # a range is drawn among this many: tablets cannot ask each other
HIGHEST = 9999  # that may be set by hand
_SPARE = 10  # with fewer untouched numbers, a tablet takes its next range while it can tell others
IN_NO_BLOCK = """NOT EXISTS (
    SELECT 1 FROM ranges WHERE holder IS NOT NULL AND number BETWEEN first AND last)"""


class Range(NamedTuple):
    id: str
    device: str
    first: int
    last: int

    def __str__(self) -> str:
        return f"{self.first}–{self.last}"

    def meets(self, first: int, last: int) -> bool:
        return self.first <= last and first <= self.last


def apply(state: State) -> bool:
    """Whether the incident has ever left a tablet."""
    return bool(state.value("SELECT 1 FROM tablets"))


def every(state: State) -> list[Range]:
    """Oldest first, in the same order on every tablet."""
    rows = state.rows(
        """SELECT id, device, first, last FROM ranges
        WHERE device IS NOT NULL AND released IS NULL AND NOT withdrawn ORDER BY clock, id"""
    )
    return [Range(*row) for row in rows]


def overlaps(state: State) -> list[tuple[Range, Range]]:
    """Pairs of the range that stays and the one that gives way."""
    pairs = combinations(every(state), 2)
    return [(a, b) for a, b in pairs if a.device != b.device and a.meets(b.first, b.last)]


def usable(state: State, device: str) -> list[Range]:
    found = every(state)
    others = [(place, it) for place, it in enumerate(found) if it.device != device]
    return [
        own
        for place, own in enumerate(found)
        if own.device == device
        and not any(older < place and it.meets(own.first, own.last) for older, it in others)
    ]


def untouched(state: State, own: Range) -> list[int]:
    """Its numbers above every one in use in any sector, without the browsers' blocks."""
    span = [own.first, own.last]
    used = state.value(
        f"SELECT max(number) FROM codes WHERE number BETWEEN ? AND ? AND {IN_NO_BLOCK}", span
    )
    blocks = state.rows(
        "SELECT first, last FROM ranges WHERE holder IS NOT NULL AND last >= ? AND first <= ?", span
    )
    aside = {number for first, last in blocks for number in range(first, last + 1)}
    return [n for n in range(used + 1 if used else own.first, own.last + 1) if n not in aside]


def needs_care(state: State, device: str) -> bool:
    return bool(_lost(state, device)) or _runs_low(state, device)


def care(tx: Transaction) -> None:
    """Give up what another tablet took first, and keep some numbers in hand."""
    for lost in _lost(tx, tx.device):
        release(tx, lost.id)
    if _runs_low(tx, tx.device):
        draw(tx)


def draw(tx: Transaction) -> Range:
    first, last = _founders(tx) or secrets.choice(list(islice(_vacant(tx), CHOICES)))
    record = tx.aside().create("range", {"device": tx.device, "first": first, "last": last})
    return Range(record["id"], tx.device, first, last)


def assign(tx: Transaction, device: str, first: int, last: int, name: str) -> None:
    """Set a tablet's range by hand, in place of those it has."""
    if not 1 <= first <= last <= HIGHEST:
        raise Refusal(
            _("A range runs upwards, between 1 and %(highest)s.", highest=HIGHEST), "last"
        )
    for other in every(tx):
        if other.device != device and other.meets(first, last):
            raise Refusal(_("Numbers %(range)s belong to another tablet.", range=other), "first")
        if other.device == device:
            release(tx, other.id)
    says = {"action": "tablet.range", "name": name, "range": f"{first}–{last}"}
    tx.create("range", {"device": device, "first": first, "last": last}, says)


def release(tx: Transaction, range_id: str) -> None:
    tx.update("range", range_id, {"released": True})


def withdraw(tx: Transaction, lost: Range, name: str) -> None:
    says = {"action": "tablet.gave_way", "name": name, "range": str(lost)}
    tx.update("range", lost.id, {"released": True}, says)


def _lost(state: State, device: str) -> list[Range]:
    kept = usable(state, device)
    return [it for it in every(state) if it.device == device and it not in kept]


def _runs_low(state: State, device: str) -> bool:
    """A short range that someone chose is used up before another is drawn."""
    return not any(
        len(untouched(state, it)) >= min(_SPARE, (it.last - it.first) // 5 + 1)
        for it in reversed(usable(state, device))
    )


def _founders(tx: Transaction) -> tuple[int, int] | None:
    """The tablet that started the incident goes on counting from where it was."""
    founder = tx.value("SELECT json_extract(body, '$.device') FROM journal WHERE clock = 1")
    if founder != tx.device or tx.value("SELECT 1 FROM ranges WHERE device = ?", [tx.device]):
        return None
    used = tx.value(f"SELECT max(number) FROM codes WHERE {IN_NO_BLOCK}") or 0
    last = max(FOUNDER, (used // SPAN + 2) * SPAN)
    return None if any(it.meets(1, last) for it in every(tx)) else (1, last)


def _vacant(state: State) -> Iterator[tuple[int, int]]:
    """Spans that nobody holds, held or used, lowest first."""
    taken = {slot for (slot,) in state.rows("SELECT DISTINCT (number - 1) / ? FROM codes", [SPAN])}
    for first, last in state.rows("SELECT first, last FROM ranges WHERE first IS NOT NULL"):
        taken.update(range((first - 1) // SPAN, (last - 1) // SPAN + 1))
    slots = (slot for slot in count(FOUNDER // SPAN) if slot not in taken)
    return ((slot * SPAN + 1, (slot + 1) * SPAN) for slot in slots)
