"""One incident file, and the one path by which it is written."""

import json
import queue
import sqlite3
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

from sqlite_utils import Database

from fieldapp.journal import changes, derive, failures, schema
from fieldapp.journal.entry import Entry, canonical, digest
from fieldapp.journal.memory import Memory, edge_of
from fieldapp.journal.state import State
from fieldapp.journal.transaction import Submission, Transaction, Writer, insert, new_key
from fieldapp.language import _
from fieldapp.refusal import Refusal, StorageFailure

Result = TypeVar("Result")
Clock = Callable[[], float]
_BUSY_SECONDS = 30


class ReusedKey(Refusal):
    """The key was already used for something else."""


class AlreadySaved(Refusal):
    """Another tablet did this very request. Its entries are here, but not its result."""


class Store:
    def __init__(self, path: Path, device: str, clock: Clock = time.time) -> None:
        self.path = path
        self.device = device
        self._clock = clock
        self._writer = Writer(device)
        self._idle: queue.SimpleQueue[Database] = queue.SimpleQueue()
        self._write_lock = threading.RLock()
        self._open_write: State | None = None
        self._gate = threading.Condition()
        self._users = 0
        self._memory = Memory()
        self.opening = new_key()  # another whenever the file may have been replaced
        self._prepare()

    def now(self) -> int:
        return int(self._clock())

    @contextmanager
    def reading(self) -> Iterator[State]:
        """One consistent view of the state, however many queries it takes."""
        with self._connection() as db:
            db.begin()
            yield State(db, self._memory.of)

    def submit(self, submission: Submission, action: Callable[[Transaction], Result]) -> Result:
        """Do an action once, durably. A repeat gets the first result, which must suit JSON."""
        with self.writing() as state:
            receipts = state.rows(
                "SELECT request, result FROM receipts WHERE key = ?", [submission.key]
            )
            for request, stored in receipts:
                if request != submission.request:
                    raise _reused()
                first: Result = json.loads(stored)
                return first
            _refuse_if_received(state, submission)
            result = action(Transaction(state.db, self._chain(state), submission, self.now()))
            state.db.execute(
                "INSERT INTO receipts VALUES (?, ?, ?)",
                [submission.key, submission.request, canonical(result)],
            )
            return result

    def receive(self, bodies: Iterable[str]) -> int:
        """Take in another tablet's entries, in any order, and return how many were new."""
        with self.writing() as state:
            new = [insert(state, body) for body in bodies if not _is_known(state, body)]
            derive.refresh(state, [(entry.kind, entry.record) for entry in new])
            return len(new)

    @contextmanager
    def writing(self) -> Iterator[State]:
        """Hold the write lock. Submissions made inside share one commit."""
        with self._write_lock:
            end = self._writer.seq, self._writer.hash
            outer = self._open_write
            try:
                with self._nested(outer) if outer else self._outermost() as state:
                    yield state
            except BaseException:
                self._writer.seq, self._writer.hash = end
                raise

    @contextmanager
    def released(self) -> Iterator[None]:
        """Let go of the file so that it can be replaced. Saves and new readers wait."""
        with self._write_lock, self._gate:
            if not self._gate.wait_for(lambda: not self._users, _BUSY_SECONDS):
                raise StorageFailure(_("The incident is busy. Try again in a moment."))
            self.close()
            self.opening = new_key()
            self._memory = Memory()
            yield

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    @contextmanager
    def _outermost(self) -> Iterator[State]:
        with self._connection() as db:
            # A deferred transaction would fail at once under another process's write.
            db.execute("BEGIN IMMEDIATE")
            self._open_write = State(db)
            try:
                before = edge_of(self._open_write)
                with changes.writing() as changed:
                    yield self._open_write
                after = edge_of(self._open_write)
            finally:
                self._open_write = None
            db.commit()
            self._memory.carry(before, after, changed)

    @contextmanager
    def _nested(self, state: State) -> Iterator[State]:
        with state.db.atomic():
            yield state

    def _chain(self, state: State) -> Writer:
        """This process's writer, or a new one if the file no longer ends as we left it."""
        stored = state.value(
            "SELECT hash FROM journal WHERE writer = ? ORDER BY seq DESC LIMIT 1", [self._writer.id]
        )
        if (stored or "") != self._writer.hash:
            self._writer = Writer(self._writer.device)
        return self._writer

    @contextmanager
    def _connection(self) -> Iterator[Database]:
        with self._gate:
            self._users += 1
        try:
            try:
                db = self._idle.get_nowait()
            except queue.Empty:
                db = self._connect()
            try:
                yield db
            finally:
                db.rollback()
                self._idle.put(db)
        except sqlite3.DatabaseError as error:
            if not failures.is_of_storage(error):
                raise
            cause = _(failures.cause_of(error))
            raise StorageFailure(
                _("The file %(path)s cannot be used: %(cause)s.", path=self.path, cause=cause)
            ) from error
        finally:
            with self._gate:
                self._users -= 1
                self._gate.notify_all()

    def _connect(self) -> Database:
        connection = sqlite3.connect(
            self.path, timeout=_BUSY_SECONDS, isolation_level=None, check_same_thread=False
        )
        try:
            connection.execute("PRAGMA synchronous = FULL")
        except sqlite3.Error:
            connection.close()
            raise
        return Database(connection, execute_plugins=False)

    def _prepare(self) -> None:
        with self._connection() as db:
            version = State(db).value("PRAGMA user_version")
            if version > schema.FORMAT_VERSION:
                raise StorageFailure(
                    _("%(path)s comes from a newer fieldapp. Upgrade to open it.", path=self.path)
                )
            if version == schema.FORMAT_VERSION and _state_is_current(State(db)):
                return
            db.enable_wal()
        with self.writing() as state:
            schema.migrations.apply(state.db)
            derive.rebuild(state)


def _state_is_current(state: State) -> bool:
    return bool(state.value("SELECT value FROM meta WHERE name = 'state'") == schema.STATE_VERSION)


def _reused() -> ReusedKey:
    return ReusedKey(_("This form was already saved. Save again to record this version too."))


def _refuse_if_received(state: State, submission: Submission) -> None:
    if not state.value("SELECT 1 FROM journal WHERE submission = ?", [submission.key]):
        return
    if state.has_receipt(submission.key, submission.request):
        raise AlreadySaved(_("This was already saved, through another tablet."))
    raise _reused()


def _is_known(state: State, body: str) -> bool:
    entry = Entry.read(body)
    known = state.value(
        "SELECT hash FROM journal WHERE writer = ? AND seq = ?", [entry.writer, entry.seq]
    )
    if known not in (None, digest(body)):
        raise Refusal(_("Entry %(id)s differs from the one already stored.", id=entry.id))
    return known is not None
