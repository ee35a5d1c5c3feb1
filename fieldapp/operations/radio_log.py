"""The Québec radio log: what was said on the air, and the alerts that it raises."""

from fieldapp.journal.state import Record, State


def lines(state: State, start: int | None = None, end: int | None = None) -> list[Record]:
    """Oldest first, from `start` and before `end`. Each has at, sender, recipient and text."""
    return state.records(
        """SELECT data FROM calls WHERE NOT withdrawn
        AND at >= coalesce(:start, at) AND at < coalesce(:end, at + 1) ORDER BY at, clock, id""",
        {"start": start, "end": end},
    )
