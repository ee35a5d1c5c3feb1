"""What two paired tablets tell each other. A call and its answer have the same shape.

Each says what it holds and brings one batch of what the other lacks. Nothing is remembered from
one message to the next, so a cut needs no repair, and a new entry overtakes the photos.
"""

import base64
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import AnyStr, Self
from weakref import WeakKeyDictionary

from fieldapp.journal.entry import Entry, Values
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.operations import tablets
from fieldapp.sync import core
from fieldapp.sync.link_wire import Broken, typed

BATCH_ENTRIES = 500
BATCH_BYTES = 2**19  # a batch ends with the item that passes this
_STAMP = """SELECT rowid, hash, (SELECT count(*) FROM blobs) FROM journal
    ORDER BY rowid DESC LIMIT 1"""
Holdings = tuple[dict[str, int], list[str], list[str]]
_known: WeakKeyDictionary[Store, tuple[object, Holdings]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Message:
    have: dict[str, int] = field(default_factory=dict)
    strays: list[str] = field(default_factory=list)  # ids of entries held beyond a gap
    wants: list[str] = field(default_factory=list)
    bodies: list[str] = field(default_factory=list)
    blobs: list[bytes] = field(default_factory=list)
    heard: Values = field(default_factory=dict)
    now: int = 0
    addresses: list[str] = field(default_factory=list)

    @property
    def load(self) -> list[str | bytes]:
        return [*self.bodies, *self.blobs]

    def values(self) -> Values:
        return vars(self) | {"blobs": [base64.b64encode(blob).decode() for blob in self.blobs]}

    @classmethod
    def read(cls, sent: Values) -> Self:
        strays, wants, bodies, blobs, addresses = (
            typed(sent.get(name), list, str)
            for name in ("strays", "wants", "bodies", "blobs", "addresses")
        )
        have, now = core.read_have(sent.get("have")), typed(sent.get("now"), int)
        try:
            blobs = [base64.b64decode(blob, validate=True) for blob in blobs]
        except ValueError as error:
            raise Broken("garbled") from error
        if not 0 <= now < 2**36:
            raise Broken("garbled")
        heard = typed(sent.get("heard"), dict)
        return cls(have, strays, wants, bodies, blobs, heard, now, addresses[:8])


def compose(store: Store, theirs: Message | None, addresses: list[str]) -> Message:
    """The reply to `theirs`. Blobs wait until no entry is due in either direction."""
    heard = tablets.heard(store)  # before the entries are read, so that it never claims too much
    with store.reading() as state:
        have, strays, wants = _holdings(store, state)
        bodies = list(_batch(_due(state, theirs))) if theirs else []
        blobs = []
        if theirs and not bodies and _covers(have, theirs.have):
            blobs = list(_batch(blob for blob in map(state.blob, theirs.wants) if blob is not None))
    return Message(have, strays, wants, bodies, blobs, heard, store.now(), addresses)


def absorb(store: Store, device: str, theirs: Message) -> bool:
    """Commit a batch. Returns whether this tablet now has every entry of the other's.

    Only then is its news believed, since half a transfer must not pass for a recent one, and only
    then does this tablet take numbers of its own, knowing which are taken.
    """
    tablets.saw_clock(store, device, theirs.now)
    if theirs.load:
        core.take(store, theirs.bodies, theirs.blobs)
    with store.reading() as state:
        complete = _covers(_holdings(store, state)[0], theirs.have)
    if complete:
        tablets.hear(store, theirs.heard)
        tablets.enrol(store)
    return complete


def _holdings(store: Store, state: State) -> Holdings:
    """Worked out again only when the file has changed, so that an idle round scans nothing."""
    stamp = state.rows(_STAMP)
    known = _known.get(store)
    if known is None or known[0] != stamp:
        have = core.have(state)
        strays = [Entry.read(body).id for body in core.lacking(state, have)]
        known = _known[store] = stamp, (have, strays, core.awaited(state))
    return known[1]


def _covers(have: dict[str, int], other: dict[str, int]) -> bool:
    return all(have.get(writer, 0) >= seq for writer, seq in other.items())


def _due(state: State, theirs: Message) -> Iterator[str]:
    held = set(theirs.strays)
    for body in core.lacking(state, theirs.have):
        if not held or Entry.read(body).id not in held:
            yield body


def _batch(items: Iterable[AnyStr]) -> Iterator[AnyStr]:
    size = 0
    for item in islice(items, BATCH_ENTRIES):
        yield item
        size += len(item)
        if size >= BATCH_BYTES:
            return
