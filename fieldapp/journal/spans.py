"""The stretches of time over which a worksite counts in one box of the sector report."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from fieldapp.doctrine.timeline import Moment
from fieldapp.journal.state import Record

FOREVER = 2**62


class Span(NamedTuple):
    since: int
    until: int
    state: str
    level: int | None


def counted_spans(since: int, moments: list[Moment], sites: list[Record]) -> Iterator[Span]:
    story = [Moment(since, "waiting", None, 0, 0), *moments]
    times = [moment.at for moment in story]
    site_times = [at for site in sites for stretch in site["open"] for at in stretch]
    pieces = []
    for start, end in pairwise(
        sorted({*times, *site_times, *(s["since"] for s in sites), FOREVER})
    ):
        moment = story[bisect_right(times, start) - 1]
        box = (moment.state, moment.level) if _counts_itself(moment, sites, start) else None
        pieces.append((box, start, end))
    for box, group in groupby(pieces, key=lambda piece: piece[0]):
        run = list(group)
        if box:
            yield Span(run[0][1], run[-1][2], *box)


def _counts_itself(moment: Moment, sites: list[Record], at: int) -> bool:
    """Its sites stand for a divided worksite, unless they would show a rescue as finished."""
    if all(site["since"] > at for site in sites):
        return True
    return (moment.trapped > 0 or moment.state == "active") and not is_open(sites, at)


def open_times(since: int, moments: list[Moment]) -> list[tuple[int, int]]:
    """When a sub-site was not finished, for its worksite to follow."""
    spans = counted_spans(since, moments, [])
    return [(span.since, span.until) for span in spans if span.state != "finished"]


def is_open(sites: list[Record], at: int) -> bool:
    return any(since <= at < until for site in sites for since, until in site["open"])
