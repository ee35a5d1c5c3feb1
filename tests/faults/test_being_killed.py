"""`kill -9` at any moment: what was acknowledged is there, and no action is there by half."""

import http.client
import random
import signal
import threading
import time
from collections import Counter
from contextlib import closing, suppress
from itertools import count
from urllib.parse import urlencode

import pytest

from faults import children
from faults.effort import LONG, SEED
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import new_key
from fieldapp.web.app import create_app
from support.command import Command
from support.visitor import Visitor

KILLS = 13 if LONG else 3  # of each incident
INCIDENTS = 5 if LONG else 1


def held(data):
    """How many worksites bear each address, and how many people are trapped there."""
    Command(data)("check")
    with closing(DataFolder(data)) as folder, folder.open(folder.current).reading() as state:
        sites = state.find("worksite")
    return Counter(each["address"] for each in sites), sum(each["trapped"] for each in sites)


def acknowledged_before_a_kill(dice, *work):
    with children.child(*work) as (process, heard):
        names = [heard.recv()]
        began = time.monotonic()
        names.append(heard.recv())
        time.sleep(dice.uniform(0, 2) * (time.monotonic() - began))  # on any machine, mid-action
        process.kill()
        process.join()
        assert process.exitcode == -signal.SIGKILL
        with suppress(EOFError):
            while True:
                names.append(heard.recv())
    return names


@pytest.mark.parametrize("incident", range(INCIDENTS))
@pytest.mark.parametrize(
    ("work", "rows", "trapped"),
    [(children.saving, 1, 2), (children.importing, children.ROWS, 0), (children.syncing, 1, 2)],
)
def test_a_killed_action_is_whole_or_absent(tmp_path, work, rows, trapped, incident):
    here, there = Command(tmp_path / "here"), Command(tmp_path / "there")
    usb = tmp_path / "there.fieldapp"
    there("new", "Essai")
    there("bundle", "write", usb)
    here("bundle", "read", usb, "--key", there("key").stdout.strip())
    dice, acknowledged = random.Random(f"{SEED} {work.__name__} {incident}"), set()
    for kill in range(KILLS):
        acknowledged |= {*acknowledged_before_a_kill(dice, work, here.data, there.data, kill)}
        found, people = held(here.data)
        assert acknowledged <= set(found)
        assert (set(found.values()), people) == ({rows}, trapped * len(found))
    if work is children.syncing:
        here("bundle", "read", usb)  # the last that got its name is whole
        there("bundle", "write", usb)
        here("bundle", "read", usb)
        assert held(here.data) == held(there.data)


def test_a_killed_server_keeps_what_it_answered_and_counts_a_resent_form_once(tablet, serve):
    form = Visitor(create_app(tablet.folder)).go("worksites/new").form("Create")
    tablet.folder.close()
    dice, sent = random.Random(SEED), {}

    def post(name):
        typed = {"address": name, "_key": sent.setdefault(name, new_key())}
        with closing(http.client.HTTPConnection("127.0.0.1", server.port)) as connection:
            headers = {"Content-Type": "application/x-www-form-urlencoded"}
            connection.request(
                "POST", form.action, urlencode(form.fields.to_dict() | typed), headers
            )
            assert connection.getresponse().status in (302, 303)

    for kill in range(5 if LONG else 1):
        server = serve()
        post(next(reversed(sent), "first"))
        threading.Timer(dice.uniform(0.02, 0.2), server.process.kill).start()
        with suppress(OSError, http.client.HTTPException):
            for number in count():
                post(f"{kill}-{number}")
        server.kill()
        assert set([*sent][:-1]) <= set(held(server.data)[0])
    server = serve()
    for name in [*sent][-2:]:
        post(name)
    assert held(server.data)[0] == dict.fromkeys(sent, 1)
