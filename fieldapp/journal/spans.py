"""The stretches of time over which a worksite counts in one box of the sector report."""

from collections.abc import Iterator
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
    """Up to the time its first sub-site takes over the count."""
    divided_at = min((site["since"] for site in sites), default=FOREVER)
    changes = [Moment(since, "waiting", None, 0, 0)]
    for moment in moments:
        if (moment.state, moment.level) != (changes[-1].state, changes[-1].level):
            changes.append(moment)
    for moment, end in zip(changes, [*(each.at for each in changes[1:]), FOREVER], strict=True):
        if moment.at < min(end, divided_at):
            yield Span(moment.at, min(end, divided_at), moment.state, moment.level)


def open_times(since: int, moments: list[Moment]) -> list[tuple[int, int]]:
    """When a sub-site was not finished, for its worksite to follow."""
    spans = counted_spans(since, moments, [])
    return [(span.since, span.until) for span in spans if span.state != "finished"]


def is_open(sites: list[Record], at: int) -> bool:
    return any(since <= at < until for site in sites for since, until in site["open"])
