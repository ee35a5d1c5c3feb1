"""Entries from another tablet that no state can be derived from."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal import merges
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import log, tablets
from fieldapp.operations.disputes import LIVES, Dispute, Remedy, common

_AT_ONCE = 100  # the next ones show as these are noted


def unreadable(state: State) -> Iterator[Dispute]:
    for entry in state.records(
        """SELECT data FROM left_out WHERE 'left-out/' || entry NOT IN
        (SELECT accepts FROM notes WHERE accepts > '' AND NOT withdrawn) ORDER BY entry LIMIT ?""",
        [_AT_ONCE],
    ):
        key, name = f"left-out/{entry['id']}", tablets.name_of(state, entry["device"])
        said = log.readable(entry["says"], state.incident["timezone"]) if entry["says"] else ""
        worksite = merges.kept_for(state, entry["worksite"])
        yield Dispute(
            key,
            _("An entry from %(name)s cannot be read", name=name),
            [common.side(entry, said or _("Entry %(id)s", id=entry["id"]))],
            [Remedy("accept", _("Noted"), partial(_accept, key=key, entry=entry))],
            note=_(
                "It is left out of every list and count. Ask its author what it said and record"
                " that again, then put the same version of fieldapp on every tablet."
            ),
            worksites=[worksite] if worksite else [],
            rank=LIVES,
        )


def _accept(tx: Transaction, key: str, entry: Record) -> None:
    common.say(tx, "left_out", {"accepts": key}, name=tablets.name_of(tx, entry["device"]))


FINDERS = [unreadable]
