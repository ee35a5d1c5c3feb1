"""Blocks of worksite numbers, set aside so that a holder out of reach can paint a code at once.

A block is valid in every sector and for every team, and its holder uses each number once.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, count

from fieldapp.journal.state import State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import tablet_ranges
from fieldapp.refusal import Refusal

LOWEST = 501
SIZE = 20
RESERVE = 10  # with fewer numbers left, a holder is due another block
_ENDLESS = 2**62


def grant(tx: Transaction, holder: str, size: int = SIZE) -> None:
    """A new block, clear of every number in use and every other block."""
    size = min(size, tablet_ranges.SPAN)
    first = _from_own_ranges(tx, size) if tablet_ranges.apply(tx) else _above_all(tx)
    tx.create("range", {"holder": holder, "first": first, "last": first + size - 1})


def top_up(tx: Transaction, holder: str) -> None:
    if runs_low(tx, holder):
        grant(tx, holder)


def runs_low(state: State, holder: str) -> bool:
    return len(free(state, holder)) < RESERVE


def free(state: State, holder: str) -> list[int]:
    """The holder's numbers that no worksite bears or bore, lowest first."""
    blocks = _blocks(state, holder)
    if not blocks:
        return []
    rows = state.rows("SELECT DISTINCT number FROM codes WHERE number >= ?", [blocks[0].start])
    used = {number for (number,) in rows} | _given_earlier(state, holder)
    return [number for block in blocks for number in block if number not in used]


def check_held(state: State, holder: str, number: int) -> None:
    if not any(number in block for block in _blocks(state, holder)):
        raise Refusal(_("Number %(number)s was not set aside for this device.", number=number))


def next_ordinary(tx: Transaction, series: str) -> int:
    """The next number for a worksite named on this tablet. There always is one."""
    if not tablet_ranges.apply(tx):
        return _next_between(tx, series, 1, _ENDLESS)
    for own in tablet_ranges.usable(tx, tx.device):
        if (number := _next_between(tx, series, own.first, own.last)) <= own.last:
            return number
    own = tablet_ranges.draw(tx)
    return _next_between(tx, series, own.first, own.last)


def ordinary(tx: Transaction, series: str) -> Iterator[int]:
    """As `next_ordinary`, for many worksites in a row. Each must be saved before the next."""
    spans: Iterable[tuple[int, int]] = [(1, _ENDLESS)]
    if tablet_ranges.apply(tx):
        drawn = (tablet_ranges.draw(tx) for _each in count())
        spans = ((own.first, own.last) for own in chain(tablet_ranges.usable(tx, tx.device), drawn))
    for first, last in spans:
        while (number := _next_between(tx, series, first, last)) <= last:
            yield number


def _next_between(state: State, series: str, first: int, last: int) -> int:
    """The number after the last one that came from no block, stepping over the blocks."""
    latest = state.value(
        f"""SELECT number FROM codes WHERE series = ? AND number BETWEEN ? AND ?
        AND {tablet_ranges.IN_NO_BLOCK} ORDER BY number DESC LIMIT 1""",
        [series, first, last],
    )
    number: int = latest + 1 if latest else first
    while end := state.value(
        "SELECT max(last) FROM ranges WHERE holder IS NOT NULL AND ? BETWEEN first AND last",
        [number],
    ):
        number = end + 1
    return number


def _above_all(state: State) -> int:
    used = state.value("SELECT max(number) FROM codes") or 0
    granted = state.value("SELECT max(last) FROM ranges") or 0
    return int(max(LOWEST, used + 1, granted + 1))


def _from_own_ranges(tx: Transaction, size: int) -> int:
    """From the top of a range, since the tablet itself counts from the bottom."""
    for own in tablet_ranges.usable(tx, tx.device):
        spare = tablet_ranges.untouched(tx, own)
        for index in reversed(range(len(spare) - size + 1)):
            if spare[index + size - 1] - spare[index] == size - 1:
                return spare[index]
    tablet_ranges.draw(tx)
    return _from_own_ranges(tx, size)


def _given_earlier(state: State, holder: str) -> set[int]:
    """Numbers that another tablet, out of reach then, had already given to someone else."""
    rows = state.rows(
        """SELECT other.first, other.last FROM ranges AS own JOIN ranges AS other
        ON other.holder != own.holder AND other.last >= own.first AND other.first <= own.last
        WHERE own.holder = ? AND (other.clock, other.id) < (own.clock, own.id)""",
        [holder],
    )
    return {number for first, last in rows for number in range(first, last + 1)}


def _blocks(state: State, holder: str) -> list[range]:
    rows = state.rows("SELECT first, last FROM ranges WHERE holder = ? ORDER BY first", [holder])
    return [range(first, last + 1) for first, last in rows]
