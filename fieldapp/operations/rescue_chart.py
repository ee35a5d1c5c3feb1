"""People rescued in each stretch of time since the event."""

from collections import Counter
from typing import NamedTuple

from fieldapp.doctrine.times import HOUR
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import State

_MOST_BARS = 12
_STEPS = (1, 2, 3, 6, 12)  # hours; then whole days


class Bar(NamedTuple):
    hour: int  # at its start, counted from the origin
    rescued: int


class Chart(NamedTuple):
    step: int  # hours to a bar
    bars: list[Bar]


def origin(state: State) -> int:
    """The event; if its time is not given, the opening of the incident."""
    return int(state.incident.get("event_at") or state.incident["at"])


def chart(state: State, now: int) -> Chart:
    """The bars add up to the incident's total, even with rescues dated outside origin to now."""
    zero = origin(state)
    rescues = _by_hour(state, zero)
    hours = [0, (now - zero) // HOUR, *rescues]
    first, last = min(hours), max(hours)
    fitting = (step for step in _STEPS if last // step - first // step < _MOST_BARS)
    step = next(fitting, 24 * (1 + (last - first) // 24 // (_MOST_BARS - 1)))
    counted = Counter[int]()
    for hour, people in rescues.items():
        counted[hour // step] += people
    places = range(first // step, last // step + 1)
    return Chart(step, [Bar(place * step, counted[place]) for place in places])


@remembered
def _by_hour(state: State, zero: int) -> Counter[int]:
    counted = Counter[int]()
    for at, people in state.rows("SELECT at, rescued FROM counts WHERE rescued"):
        counted[(at - zero) // HOUR] += people
    return counted
