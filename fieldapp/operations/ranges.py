"""Blocks of worksite numbers, set aside so that a holder out of reach can paint a code at once.

A block is valid in every sector and for every team, and its holder uses each number once.
"""

from fieldapp.journal.state import State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.refusal import Refusal

LOWEST = 501
SIZE = 20
RESERVE = 10  # with fewer numbers left, a holder is due another block


def grant(tx: Transaction, holder: str, size: int = SIZE) -> None:
    """A new block, above every number in use and every other block."""
    used = tx.value("SELECT max(number) FROM codes") or 0
    granted = tx.value("SELECT max(last) FROM ranges") or 0
    first = max(LOWEST, used + 1, granted + 1)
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
    used = {number for (number,) in rows}
    return [number for block in blocks for number in block if number not in used]


def check_held(state: State, holder: str, number: int) -> None:
    if not any(number in block for block in _blocks(state, holder)):
        raise Refusal(_("Number %(number)s was not set aside for this device.", number=number))


def next_ordinary(state: State, series: str) -> int:
    """The number after the last one that came from no block, stepping over the blocks."""
    last = state.value(
        """SELECT number FROM codes WHERE series = ?
        AND NOT EXISTS (SELECT 1 FROM ranges WHERE number BETWEEN first AND last)
        ORDER BY number DESC LIMIT 1""",
        [series],
    )
    number: int = (last or 0) + 1
    while end := state.value(
        "SELECT max(last) FROM ranges WHERE ? BETWEEN first AND last", [number]
    ):
        number = end + 1
    return number


def _blocks(state: State, holder: str) -> list[range]:
    rows = state.rows("SELECT first, last FROM ranges WHERE holder = ? ORDER BY first", [holder])
    return [range(first, last + 1) for first, last in rows]
