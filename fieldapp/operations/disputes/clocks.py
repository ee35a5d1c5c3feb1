"""Tablets whose clock is off, and tablets that took the same worksite numbers."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import clocks, tablet_ranges, tablets
from fieldapp.operations.disputes import PAPER, Dispute, Link, Remedy, Side


def wrong_clocks(state: State) -> Iterator[Dispute]:
    for device, off in clocks.off(state).items():
        if off.acknowledged:
            continue
        name = tablets.name_of(state, device)
        noted = partial(clocks.acknowledge, device=device, name=name)
        yield Dispute(
            f"clock/{device}",
            _("%(name)s: wrong clock", name=name),
            [Side(off.sentence)],
            [Remedy("noted", _("Clock noted"), noted)],
            [Link(_("Tablets"), "tablets.index")],
            _("Check the date and time on both tablets. Times already recorded stay as they are."),
            rank=PAPER,
        )


def shared_numbers(state: State) -> Iterator[Dispute]:
    for kept, lost in tablet_ranges.overlaps(state):
        keeper, loser = (tablets.name_of(state, it.device) for it in (kept, lost))
        mend = partial(tablet_ranges.withdraw, lost=lost, name=loser)
        yield Dispute(
            f"ranges/{kept.id}/{lost.id}",
            _("Two tablets took the same worksite numbers"),
            [Side(f"{keeper} · {kept}", shown=True), Side(f"{loser} · {lost}")],
            [Remedy("mend", _("Leave them to %(name)s", name=keeper), mend)],
            [Link(_("Tablets"), "tablets.index")],
            _("%(name)s takes other numbers as soon as it hears of this.", name=loser),
            rank=PAPER,
        )


FINDERS = (wrong_clocks, shared_numbers)
