"""Several tablets on one incident, and a plain account of what each was told is saved."""

import json
import shutil
from collections import defaultdict
from contextlib import contextmanager, suppress

from fieldapp import backups
from fieldapp.journal.entry import SECRET
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.transaction import Submission
from fieldapp.refusal import Refusal
from fieldapp.sync import core
from support import scene
from support.doings import Hand
from support.tablet import Clock, Tablet


class Member(Tablet):
    """A tablet on whatever its data folder already holds."""

    def __init__(self, path, clock):
        self.clock = clock
        self.folder = DataFolder(path, clock)

    @property
    def store(self):
        return self.folder.open(self.folder.current)


def cloned(tablet, path):
    """Its folder is copied as it lies, device id and write-ahead log included."""
    shutil.copytree(tablet.folder.path, path)
    clock = Clock()
    clock.now = tablet.clock.now
    return Member(path, clock)


def set_back(tablet, backup):
    """Its incident is lost, and comes back as it was in this backup."""
    tablet.folder.delete(tablet.folder.current)
    backups.restore(tablet.folder, backup)


def send(sender, receiver, limit=None):
    """The difference, as every transport sends it, cut after `limit` entries."""
    bodies = sender.ask(lambda state: list(core.lacking(state, receiver.ask(core.have))))
    arrived = core.take(receiver.store, bodies[:limit]).entries
    if limit is None:
        held = blobs(sender)
        core.take(receiver.store, blobs=[held[h] for h in receiver.ask(core.awaited) if h in held])
    return arrived


def blobs(tablet):
    return dict(tablet.ask(lambda state: state.rows("SELECT hash, content FROM blobs")))


def assert_no_victim_drops_out_unnoticed(state):
    """A mark is seen only at a V and a worksite that stand, so they must."""
    for mark in state.find("mark"):
        for kind in ("worksite", "location"):
            assert not state.peek(kind, mark[kind])["withdrawn"]


class Account:
    """Worked out from what each tablet held when it wrote, never from the merge's own links."""

    def __init__(self):
        self.bodies, self.blobs = set(), {}
        self.writes = defaultdict(list)  # (kind, record, field): [(body, submission, value)]
        self.overwritten = set()  # (body, field)

    def attempt(self, tablet, doing, dice, at=None):
        """True if it was saved. Whatever a refusal left behind would be missing from here."""
        with suppress(Refusal), self.watching(tablet):
            tablet.store.submit(Submission("Lt Roux", at), lambda tx: doing(tx, Hand(tx, dice)))
            return True
        return False

    @contextmanager
    def watching(self, tablet):
        held = scene.bodies(tablet)
        yield
        self.note(tablet, scene.bodies(tablet)[len(held) :], set(held))

    def note(self, tablet, new, held):
        self.blobs |= blobs(tablet)
        for body in new:
            entry = json.loads(body)
            for name, value in entry["changes"].items():
                earlier = self.writes[entry["kind"], entry["record"], name]
                if not entry["creates"]:
                    self.overwritten |= {(old, name) for old, *_rest in earlier if old in held}
                earlier.append((body, entry["submission"], value))
            held.add(body)
            self.bodies.add(body)

    def assert_no_value_is_hidden(self, state):
        """A value that nobody knowingly replaced is shown, or else listed in a clash."""
        undone = {key for (key,) in state.rows("SELECT submission FROM amendments WHERE undone")}
        clashes = set(state.rows("SELECT record, field FROM clashes"))
        merged = {each for row in state.rows("SELECT record, kept FROM redirects") for each in row}
        spare = {record for _kind, record, name in self.writes if name == "same_as"}
        for (kind, record, name), writes in self.writes.items():
            shown = state.peek(kind, record)
            assert shown, f"the {kind} {record} is lost"
            follows = name in (*KINDS[kind].references, "subject") and any(
                value in spare for *_entry, value in writes
            )
            if name == SECRET or record in merged or "origins" in shown or follows:
                continue  # read through a merge, which has its own tests
            if undone.isdisjoint(submission for _body, submission, _value in writes):
                last = [value for body, _, value in writes if (body, name) not in self.overwritten]
                assert shown[name] in last, (name, last, shown)
                differ = any(value != last[0] for value in last)
                assert ((record, name) in clashes) == differ, (kind, name, last)
