"""Several tablets on one incident, and a plain account of what each was told is saved."""

import json
import shutil
from collections import defaultdict
from contextlib import suppress

from fieldapp import backups
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission
from fieldapp.refusal import Refusal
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


def blobs(tablet):
    return dict(tablet.ask(lambda state: state.rows("SELECT hash, content FROM blobs")))


class Account:
    """Worked out from what each tablet held when it wrote, never from the merge's own links."""

    def __init__(self):
        self.bodies, self.blobs = set(), {}
        self.writes = defaultdict(list)  # (kind, record, field): [(body, submission, value)]
        self.overwritten = set()  # (body, field)

    def attempt(self, tablet, doing, dice, at=None):
        """True if it was saved. A refusal must leave nothing behind."""
        held, saved = scene.bodies(tablet), False
        with suppress(Refusal):
            tablet.store.submit(Submission("Lt Roux", at), lambda tx: doing(tx, Hand(tx, dice)))
            saved = True
        new = scene.bodies(tablet)[len(held) :]
        assert saved or not new
        self.note(tablet, new, set(held))
        return saved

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
        for (kind, record, name), writes in self.writes.items():
            shown = state.peek(kind, record)
            assert shown, f"the {kind} {record} is lost"
            if undone.isdisjoint(submission for _body, submission, _value in writes):
                last = [value for body, _, value in writes if (body, name) not in self.overwritten]
                assert shown[name] in last, (kind, name)
                differ = any(value != last[0] for value in last)
                assert ((record, name) in clashes) == differ, (kind, name, last)
