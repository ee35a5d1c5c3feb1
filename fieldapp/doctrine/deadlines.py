"""When messages fall due, from the times of arrivals and of the messages already sent."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fieldapp.doctrine.times import HOUR, MINUTE

AMBIANCE, RENSEIGNEMENT = "ambiance", "renseignement"
FIRST = {AMBIANCE: 5 * MINUTE, RENSEIGNEMENT: 20 * MINUTE}
THEN_EVERY = HOUR
WARNING = 5 * MINUTE
# A change of level or a relief leaves a worksite idle for a moment, and is no new arrival.
SHORT_BREAK = 15 * MINUTE


class Sent(NamedTuple):
    at: int
    meets: str
    id: str = ""


class Late(NamedTuple):
    """A deadline that this message met after it fell."""

    message: Sent
    kind: str
    due: int


@dataclass
class Watch:
    """A stretch of work. `arrived` is None while everyone is still on the way."""

    since: int
    until: int
    arrived: int | None


def joined(stints: Iterable[Watch]) -> list[Watch]:
    """The teams' stints in one place, as stretches with no long break."""
    watches: list[Watch] = []
    for stint in sorted(stints, key=lambda each: each.since):
        if not watches or stint.since > watches[-1].until + SHORT_BREAK:
            watches.append(Watch(stint.since, stint.until, None))
        watch = watches[-1]
        watch.until = max(watch.until, stint.until)
        arrivals = [at for at in (watch.arrived, stint.arrived) if at is not None]
        watch.arrived = min(arrivals, default=None)
    return watches


def owed(watch: Watch, sent: Sequence[Sent]) -> dict[str, int]:
    """The next deadline of each kind. `sent` is this watch's messages, in order."""
    dues = _on_arrival(watch, sent)
    for message in sent:
        _settle(dues, message)
    return dues


def late(watch: Watch, sent: Sequence[Sent]) -> Iterator[Late]:
    dues = _on_arrival(watch, sent)
    for message in sent:
        for kind, due in _settle(dues, message).items():
            if due < min(message.at, watch.until):
                yield Late(message, kind, due)


def _on_arrival(watch: Watch, sent: Sequence[Sent]) -> dict[str, int]:
    # Whoever describes the scene has arrived, even if they forgot to say so.
    signs = [at for at in (watch.arrived, sent[0].at if sent else None) if at is not None]
    return {kind: min(signs) + delay for kind, delay in FIRST.items()} if signs else {}


def _settle(dues: dict[str, int], message: Sent) -> dict[str, int]:
    """Move the deadlines on, and return those that this message met."""
    met = {kind: dues.pop(kind) for kind in FIRST.keys() & {AMBIANCE, message.meets} & dues.keys()}
    if message.meets == RENSEIGNEMENT:
        dues[RENSEIGNEMENT] = message.at + THEN_EVERY
    return dict(sorted(met.items()))


def state(due: int, now: int) -> str:
    if now > due:
        return "late"
    return "soon" if now >= due - WARNING else "waiting"


def show_length(seconds: int) -> str:
    """`12 min`, `1 h 05`, in whole minutes. static/js/ticking.js writes the same."""
    hours, minutes = divmod(max(seconds, 0) // MINUTE, 60)
    return f"{hours} h {minutes:02}" if hours else f"{minutes} min"


def show_gap(due: int, now: int) -> str:
    """The time left or overrun, rounded up so that it is never `0 min` late."""
    return show_length(abs(due - now) + MINUTE - 1)
