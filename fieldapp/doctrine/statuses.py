"""The numbered statuses by which a vehicle says where it is."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldapp.language import N_

# In the order of a call-out.
LABELS = {
    1: N_("Departed"),
    2: N_("On scene"),
    3: N_("Message"),
    4: N_("Urgent message"),
    5: N_("To hospital"),
    6: N_("At hospital"),
    49: N_("Leaving hospital"),
    7: N_("Available by radio"),
    8: N_("Returning, not ready"),
    9: N_("Back at station"),
}
DEPARTED, ON_SCENE, AVAILABLE = 1, 2, 7
GONE = (8, 9)
MOVES = (1, 2, 5, 6, 49, 8, 9)  # the others do not say where it is


class Move(NamedTuple):
    at: int
    code: int


def arrival(assigned: int, until: int, moves: Sequence[Move]) -> int | None:
    """When a team reached the place that it was given; None if it has not. `moves` is in order."""
    before = [move.code for move in moves if move.at <= assigned]
    after = [move for move in moves if assigned < move.at <= until]
    if DEPARTED not in (*before[-1:], *(move.code for move in after[:1])):
        return assigned
    return next((move.at for move in after if move.code == ON_SCENE), None)


def state_after(code: int, stated: str | None, has_come: bool) -> str | None:
    """The state of a team that is on no worksite, once it has given this status."""
    if code == DEPARTED and (stated == "left" or not has_come):
        return "expected"
    if code == ON_SCENE and stated != "resting":
        return "available"
    if code == AVAILABLE and stated == "resting":
        return "available"
    return "left" if code in GONE else stated
