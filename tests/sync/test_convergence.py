"""Three to five tablets work, drift apart and meet again, and must end with one picture.

FIELDAPP_CONVERGENCE=200 plays that many incidents, and FIELDAPP_SEED=7 plays other ones.
"""

import os
import sys
import uuid
from contextlib import ExitStack, suppress
from functools import cache
from itertools import count, pairwise
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from fieldapp import backups
from fieldapp.journal import check
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission
from fieldapp.operations import disputes, figures, incidents
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_reading, bundle_writing, core
from fieldapp.sync.bundle_manifest import reported
from fieldapp.web.app import create_app
from support import fleet, scene
from support.doings import DOINGS, HABITS
from support.tablet import Clock, paris

INCIDENTS = int(os.environ.get("FIELDAPP_CONVERGENCE", "4"))
CLOCKS = ("2000-01-01 00:00", "2031-06-01 12:00", "07:00", "20:00")
PAGES = ("worksites", "command", "victims", "log", "teams", "messages", "requests", "reports")
PAGES += ("reports/sector/all", "map/features", "periods", "deadlines", "sectors", "pack")
PAGES += ("settle", "tablets")
PAGES_OF = {
    "worksite": ("worksites/{}", "reports/worksite/{}"),
    "sector": ("reports/sector/{}",),
    "document": ("reports/{}",),
}
anyone = st.integers(0, 59)


class _RolledBack(Exception):
    pass


class Tablets(RuleBasedStateMachine):
    """Hypothesis picks the moves. Seeded dice pick their details, and every id."""

    def __init__(self):
        super().__init__()
        self.cleanup = ExitStack()
        self.root = Path(self.cleanup.enter_context(TemporaryDirectory()))
        self.paths = (self.root / str(number) for number in count())
        self.tablets, self.backups, self.account = [], [], fleet.Account()

    def pick(self, who):
        return self.tablets[who % len(self.tablets)]

    def add(self, tablet):
        self.cleanup.callback(tablet.folder.close)
        self.tablets.append(tablet)
        return tablet

    def act(self, tablet, name):
        tablet.clock.now += self.dice.choice([0, 1, 90])
        at = self.dice.choice([None] * 5 + [tablet.clock.now - 1800])
        return self.account.attempt(tablet, DOINGS[name], self.dice, at)

    @initialize(luck=st.integers(0, 2**32), size=st.integers(3, 4))
    def start(self, luck, size):
        self.dice, ids = Random(luck), Random(luck + 1)
        self.cleanup.enter_context(
            patch("uuid.uuid4", lambda: uuid.UUID(int=ids.getrandbits(128), version=4))
        )
        first = self.add(fleet.Member(next(self.paths), Clock()))
        self.habits = self.dice.choice(HABITS)
        edition = self.dice.choice(["2015", "2020"])
        incidents.start(first.folder, Submission(), {"name": "Essai", "edition": edition})
        self.account.note(first, scene.bodies(first), set())
        first.clock.set("20:00")
        for name in ("sector", "team", "worksite", "worksite", "locate"):
            self.act(first, name)
        self.back_up(0)
        while len(self.tablets) < size:
            other = self.add(fleet.Member(next(self.paths), Clock("20:00")))
            core.join(other.folder, first.folder.current, scene.bodies(first))

    @rule(who=anyone)
    def work(self, who):
        for name in self.dice.choices(self.habits, k=8):
            self.act(self.pick(who), name)

    @rule()
    def all_do_the_same(self):
        for name in self.dice.choices(self.habits, k=2):
            for tablet in self.tablets:
                self.act(tablet, name)

    @rule(sender=anyone, receiver=anyone, share=st.sampled_from([0.5, 0.9, 1]))
    def deliver_in_disorder(self, sender, receiver, share):
        """Shuffled, with repeats, in several batches, and cut short. Then someone works on it."""
        bodies = scene.bodies(self.pick(sender))
        bodies += self.dice.choices(bodies, k=5)
        self.dice.shuffle(bodies)
        del bodies[int(len(bodies) * share) :]
        for batch, take in enumerate([Store.receive, core.take] * 2):
            take(self.pick(receiver).store, bodies[batch::4])
        self.look(receiver)
        self.work(receiver)

    @rule(sender=anyone, receiver=anyone)
    def send_the_difference(self, sender, receiver):
        fleet.send(self.pick(sender), self.pick(receiver), self.dice.choice([None, 3, 20]))
        self.look(receiver)
        self.act(self.pick(receiver), "settle")

    @rule(sender=anyone, receiver=anyone, photos=st.booleans())
    def carry_a_bundle(self, sender, receiver, photos):
        """Cut short, then whole, then once more."""
        one, other, path = self.pick(sender), self.pick(receiver), next(self.paths)
        device = other.folder.device if other.folder.device in one.ask(reported) else None
        with self.account.watching(one):
            bundle_writing.write(one.store, path, for_device=device, photos=photos)
        content, before = path.read_bytes(), scene.bodies(other)
        (cut := next(self.paths)).write_bytes(content[: int(len(content) * self.dice.random())])
        with pytest.raises(Refusal):
            bundle_reading.read(other.folder, cut, other.store)
        assert scene.bodies(other) == before
        try:
            bundle_reading.read(other.folder, path, other.store)
        except Refusal:
            assert device  # it was written for what a clone holds, or what a lost file held
        else:
            assert bundle_reading.read(other.folder, path, other.store).arrival.entries == 0
            assert set(scene.bodies(one)) <= set(scene.bodies(other))
        self.look(receiver)

    @rule()
    def meet_then_settle_apart(self):
        """Each tablet may choose another remedy for the same dispute."""
        self.meet()
        for tablet in self.tablets:
            for name in self.dice.choices(["settle", "settle", "settle", "merge", "undo"], k=2):
                self.act(tablet, name)

    @rule(who=anyone, time=st.sampled_from(CLOCKS))
    def set_the_clock(self, who, time):
        self.pick(who).clock.set(time)
        self.work(who)

    @precondition(lambda self: len(self.tablets) < 5)
    @rule(who=anyone)
    def clone(self, who):
        self.add(fleet.cloned(self.pick(who), next(self.paths)))
        self.all_do_the_same()

    @rule(who=anyone)
    def back_up(self, who):
        self.backups.append(next(self.paths))
        backups.write(self.pick(who).store, self.backups[-1])

    @rule(who=anyone, lost=st.booleans())
    def restore(self, who, lost):
        tablet, backup = self.pick(who), self.dice.choice(self.backups)
        if lost:
            # What only a lost file held is beyond any merge, so a neighbour has it.
            backups.write(tablet.store, handed := next(self.paths))
            backups.restore(self.pick(who + 1).folder, handed)
            fleet.set_back(tablet, backup)
        else:
            backups.restore(tablet.folder, backup)
        self.work(who)

    def look(self, who, pages=3):
        tablet = self.pick(who)
        with tablet.store.reading() as state:
            assert not any(d.key.startswith(disputes.UNCHECKED) for d in disputes.every(state))
            figures.figures(state, "all", figures.Period(paris("08:00"), paris("23:00")))
            addresses = [*PAGES] + [
                page.format(record["id"])
                for kind, own in PAGES_OF.items()
                for record in state.find(kind)
                for page in own
            ]
        for address in self.dice.sample(addresses, min(pages, len(addresses))):
            response = self.browser(tablet).get(f"/i/{tablet.folder.current}/{address}")
            assert response.status_code == 200, address

    def browser(self, tablet):
        app = _app()
        app.extensions["folder"] = tablet.folder
        return app.test_client()

    def meet(self):
        """Along a chain and back, so that entries travel through third tablets."""
        for one, other in pairwise(self.tablets + self.tablets[-2::-1]):
            fleet.send(one, other)

    def try_every_remedy(self, tablet):
        """One may be refused with its cause, but there must be a way out. All is rolled back."""
        for dispute in tablet.ask(disputes.every):
            worked = not dispute.every_remedy
            for remedy in dispute.every_remedy:
                with suppress(_RolledBack, Refusal), tablet.store.writing():
                    tablet.do(remedy.run)
                    worked = True
                    raise _RolledBack
            assert worked, dispute.title

    def assert_one_picture(self):
        picture = scene.tables(self.tablets[0].store)
        for tablet in self.tablets:
            assert set(scene.bodies(tablet)) == self.account.bodies
            assert fleet.blobs(tablet) == self.account.blobs
            assert scene.tables(tablet.store) == picture
            assert tablet.ask(check.faults) == []  # which also compares it with a rebuild
        self.tablets[0].ask(self.account.assert_no_value_is_hidden)
        self.tablets[0].ask(fleet.assert_no_victim_drops_out_unnoticed)

    def teardown(self):
        with self.cleanup:
            if self.tablets and not sys.exception():
                self.meet()
                self.assert_one_picture()
                self.look(0, pages=20)
                self.try_every_remedy(self.tablets[0])


@cache
def _app():
    with TemporaryDirectory() as path:
        app = create_app(DataFolder(Path(path)))
    app.testing = True
    return app


def test_tablets_that_drift_apart_end_with_one_picture_and_lose_nothing():
    run_state_machine_as_test(
        seed(int(os.environ.get("FIELDAPP_SEED", "0")))(Tablets),
        # Shrinking would take hours, and the moves that failed are printed as they are.
        settings=settings(
            max_examples=INCIDENTS,
            stateful_step_count=25,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        ),
    )
