"""Writing: what one action may do to the journal."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from sqlite_utils import Database

from fieldapp.journal import derive, uniting
from fieldapp.journal.entry import Entry, Values, derived_id, digest, mark
from fieldapp.journal.fold import heads
from fieldapp.journal.history import entries_of
from fieldapp.journal.legibility import flaw
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.refusal import Closed, Refusal


def new_key() -> str:
    return uuid.uuid4().hex


@dataclass(frozen=True)
class Submission:
    """Who asks for an action. Asking twice with one `key` does it once."""

    author: str = ""
    at: int | None = None  # when it happened, if that was not just now
    key: str = field(default_factory=new_key)
    request: str = ""  # a digest of what was asked, to tell a repeat from a reused key


@dataclass
class Writer:
    """The end of this process's hash chain. Its id is random and never used again."""

    device: str
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:20])
    seq: int = 0
    hash: str = ""


def insert(state: State, body: str) -> Entry:
    entry = Entry.read(body)
    place = (entry.writer, entry.seq, entry.clock, entry.kind, entry.record, entry.submission)
    state.db.conn.execute(
        "INSERT INTO journal VALUES (?, ?, ?, ?, ?, ?, ?, ?)", [*place, digest(body), body]
    )
    return entry


def is_closed(state: State) -> bool:
    return bool(state.value("SELECT json_extract(data, '$.closed') FROM incident"))


class Transaction(State):
    """Reads see what has been written so far. Either all of it is kept, or none."""

    def __init__(self, db: Database, writer: Writer, submission: Submission, now: int) -> None:
        super().__init__(db)
        self.submission = submission
        self.now = now
        self.at = now if submission.at is None else submission.at
        self._writer = writer
        self._created = 0

    @property
    def device(self) -> str:
        return self._writer.device

    def aside(self) -> "Transaction":
        """For housekeeping: kept or lost with this action, but not undone with it."""
        return Transaction(self.db, self._writer, Submission(), self.now)

    def follow(self, latest: int) -> None:
        """Unless given a time, happen after `latest`, even if this tablet's clock is behind."""
        if self.submission.at is None:
            self.at = max(self.at, latest)

    @contextmanager
    def dated(self, at: int) -> Iterator[None]:
        """For the part of an action that happened at another time than the rest."""
        usual, self.at = self.at, at
        try:
            yield
        finally:
            self.at = usual

    def create(
        self, kind: str, values: Values, says: Values | None = None, record_id: str | None = None
    ) -> Record:
        self._created += 1
        record_id = record_id or derived_id(self.submission.key, self._created)
        known = {name: value for name, value in values.items() if value is not None}
        self._append(kind, record_id, known, says, creates=True)
        return self.get(kind, record_id)

    def update(
        self, kind: str, record_id: str, changes: Values, says: Values | None = None
    ) -> Record:
        """Write these fields and no others. With no changes, nothing is written."""
        record = self.get(kind, record_id)
        if not changes:
            return record
        self._append(kind, record_id, changes, says, creates=False)
        return self.get(kind, record_id)

    def write(self, kind: str, record_id: str, changes: Values) -> None:
        """Like `update`, for changes that may withdraw the record."""
        self._append(kind, record_id, changes, None, creates=False)

    def put_blob(self, content: bytes) -> str:
        """Store content under its hash, which records then name."""
        content_hash = digest(content)
        self.db.conn.execute(
            "INSERT INTO blobs VALUES (?, ?) ON CONFLICT (hash) DO NOTHING", [content_hash, content]
        )
        return content_hash

    def _append(
        self, kind: str, record_id: str, changes: Values, says: Values | None, *, creates: bool
    ) -> None:
        if is_closed(self) and not (kind == "incident" and "closed" in changes):
            raise Closed(_("This incident is closed. Reopen it to record anything."))
        changes, says = uniting.informed(self, kind, record_id, changes, says, self.submission.at)
        writer = self._writer
        earlier = [] if creates else entries_of(self, record_id)
        body = Entry(
            writer=writer.id,
            seq=writer.seq + 1,
            previous=writer.hash,
            clock=self.value("SELECT coalesce(max(clock), 0) + 1 FROM journal"),
            submission=self.submission.key,
            kind=kind,
            record=record_id,
            creates=creates,
            changes=changes,
            supersedes=heads((each.entry for each in earlier), changes),
            says=says,
            author=self.submission.author,
            device=writer.device,
            happened_at=self.at,
            written_at=self.now,
            incident=mark(
                record_id if kind == "incident" else self.value("SELECT id FROM incident")
            ),
            request=mark(self.submission.request),
        ).body()
        if unreadable := flaw(insert(self, body)):
            raise Refusal(_("Not saved: “%(field)s” is missing or unreadable.", field=unreadable))
        writer.seq, writer.hash = writer.seq + 1, digest(body)
        derive.refresh(self, [(kind, record_id)])
