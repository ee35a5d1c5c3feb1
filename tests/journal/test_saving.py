import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest

from fieldapp.journal import check
from fieldapp.journal.store import ReusedKey
from fieldapp.journal.transaction import Submission
from fieldapp.operations import worksites
from fieldapp.refusal import Refusal
from support.scene import bodies, listed, worksite

CREATE_TWENTY = """
import sys
from pathlib import Path
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission
from fieldapp.operations import worksites

store = Store(Path(sys.argv[1]), "other")
print("ready", flush=True)
input()
for _each in range(20):
    store.submit(Submission(), lambda tx: worksites.create(tx, {}))
"""


def create(tx):
    return worksites.create(tx, {})


def test_one_submission_sent_many_times_at_once_makes_one_record(tablet):
    submission, together = Submission(), Barrier(8)

    def send(_each):
        together.wait()
        return tablet.store.submit(submission, create)

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(send, range(8)))) == 1
    assert listed(tablet) == ["1"]


def test_a_key_reused_for_something_else_is_refused(tablet):
    tablet.store.submit(Submission(key="k", request="one"), create)
    with pytest.raises(ReusedKey):
        tablet.store.submit(Submission(key="k", request="two"), create)


def test_two_processes_creating_worksites_at_once_get_different_codes(tablet):
    command = [sys.executable, "-c", CREATE_TWENTY, str(tablet.store.path)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, **pipes) as one, subprocess.Popen(command, **pipes) as two:
        for process in (one, two):
            process.stdout.readline()
        for process in (one, two):
            process.stdin.write(b"\n")
            process.stdin.flush()
    assert (one.returncode, two.returncode) == (0, 0)
    assert listed(tablet) == [str(number) for number in range(1, 41)]
    assert tablet.ask(check.faults) == []


def test_a_refused_action_leaves_nothing_and_can_be_sent_again(tablet):
    def half(tx):
        create(tx)
        raise Refusal("no")

    before, submission = bodies(tablet), Submission()
    with pytest.raises(Refusal):
        tablet.store.submit(submission, half)
    assert bodies(tablet) == before
    with tablet.store.writing():
        with pytest.raises(Refusal):
            tablet.store.submit(submission, half)
        tablet.store.submit(submission, create)
    assert (listed(tablet), tablet.ask(check.faults)) == (["1"], [])


@pytest.mark.parametrize("sql", ["UPDATE journal SET body = ''", "DELETE FROM journal"])
def test_entries_cannot_be_changed_or_deleted(tablet, sql):
    with closing(sqlite3.connect(tablet.store.path)) as db, pytest.raises(sqlite3.IntegrityError):
        db.execute(sql)


def test_a_reader_keeps_one_view_while_others_write(tablet):
    with tablet.store.reading() as state:
        assert state.find("worksite") == []
        worksite(tablet)
        assert state.find("worksite") == []
    assert listed(tablet) == ["1"]
