"""What an exchange with a relay did, over all its messages."""

from collections import Counter
from dataclasses import dataclass, field

from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.operations import disputes
from fieldapp.sync import core

_TOUCHED = """SELECT kind, record FROM journal WHERE rowid > :since UNION
    SELECT 'worksite', json_extract(body, '$.changes.worksite') FROM journal
    WHERE rowid > :since AND kind IN ('mark', 'step', 'location')"""


@dataclass
class Outcome:
    sent: int = 0
    sent_blobs: int = 0
    entries: int = 0
    blobs: int = 0
    to_settle: int = 0
    left_out: int = 0
    records: set[tuple[str, str]] = field(default_factory=set)  # kind, id
    skipped: int = 0
    skipped_in_all: int = 0

    def take(self, store: Store, bodies: list[str]) -> None:
        """A record that several messages touch is counted once."""
        with store.writing() as state:
            since = state.version
            arrival = core.take(store, bodies)
            touched = state.rows(_TOUCHED, {"since": since})
        if arrival.entries:
            self.entries += arrival.entries
            self.to_settle = arrival.to_settle
            self.left_out += arrival.left_out
            self.records |= {(kind, record) for kind, record in touched if record}

    def joined(self, store: Store) -> None:
        """The incident is new here, so all of it came in, apart from what was sent."""
        with store.reading() as state:
            self.entries = state.version - self.sent
            self.to_settle = disputes.count(state)
            self.left_out = state.value("SELECT count(*) FROM left_out")
            self.records = {each for each in state.rows(_TOUCHED, {"since": 0}) if each[1]}

    @property
    def sentence(self) -> str:
        records = Counter(kind for kind, _record in self.records)
        return _(
            "Received: %(arrival)s. Entries sent: %(entries)s. Attachments sent: %(blobs)s.",
            arrival=core.Arrival(
                self.entries, self.blobs, records, self.to_settle, self.left_out
            ).sentence,
            entries=self.sent,
            blobs=self.sent_blobs,
        )

    @property
    def warning(self) -> str | None:
        if not self.skipped:
            return None
        return _("Unreadable messages skipped on the relay: %(num)s.", num=self.skipped)
