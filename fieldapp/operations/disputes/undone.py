"""Something undone on one tablet while another went on working on it."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import amendments, log
from fieldapp.operations.disputes import LIVES, WORK, Dispute, Remedy, common

_KINDS = {"worksite": LIVES, "location": LIVES, "sector": WORK, "team": WORK}


def still_in_use(state: State) -> Iterator[Dispute]:
    for undoing in state.records("SELECT data FROM amendments WHERE undone ORDER BY clock, id"):
        for kind, record_id in state.rows(
            "SELECT DISTINCT kind, record FROM journal WHERE submission = ? ORDER BY clock",
            [undoing["submission"]],
        ):
            record = state.peek(kind, record_id) if kind in _KINDS else None
            if record and _is_missed(state, kind, record, undoing):
                yield from _dispute(state, kind, record, undoing)
                break


def _is_missed(state: State, kind: str, record: Record, undoing: Record) -> bool:
    was_made_by_it = record["submission"] == undoing["submission"]
    return was_made_by_it and amendments.is_relied_on(state, kind, record)


def _dispute(state: State, kind: str, record: Record, undoing: Record) -> Iterator[Dispute]:
    for line in log.lines_of(state, undoing["submission"])[:1]:
        restore = partial(amendments.reinstate, submission=undoing["submission"])
        yield Dispute(
            f"undone/{record['id']}",
            _("Undone on one tablet, but used on another: %(action)s", action=line["text"]),
            [common.side(undoing, _("Undone"))],
            [Remedy("restore", _("Bring it back"), restore)],
            note=_("Until then, what was recorded on it may be missing from lists and counts."),
            worksites=[record["worksite"]] if kind == "location" else [],
            rank=_KINDS[kind],
        )


FINDERS = [still_in_use]
