"""`kill -9` of either end, at any moment of a round over the link or through a relay."""

import random
import time
from contextlib import closing, suppress

import pytest

from faults import children
from faults.effort import LONG, SEED
from fieldapp.journal.folder import DataFolder
from fieldapp.sync import core
from support.command import Command
from support.linking import invite
from support.nats import Nats

ENDS = ["near", "far", "near"] * (8 if LONG else 1)


def held(data):
    """The worksites' addresses, which must each be whole; the entries; the photos awaited."""
    Command(data)("check")
    with closing(DataFolder(data)) as folder, folder.open(folder.current).reading() as state:
        sites = state.find("worksite")
        assert {each["trapped"] for each in sites} == {2}
        addresses = {each["address"] for each in sites}
        assert len(addresses) == len(sites) == len(state.find("photo"))
        return addresses, set(state.rows("SELECT hash FROM journal")), core.awaited(state)


def crossed_before_a_kill(dice, far, *work):
    """Kills `far` first if there is one, and gives the near end a moment to meet the silence."""
    with children.child(children.exchanging, *work) as (near, heard):
        names = [heard.recv()]
        began = time.monotonic()
        names.append(heard.recv())
        time.sleep(dice.uniform(0, 1.5) * (time.monotonic() - began))  # on any machine, mid-round
        assert near.is_alive()
        if far:
            far.kill()
            near.join(0.3)
        near.kill()
        near.join()
        assert near.exitcode != 1, "it ended on a traceback"
        with suppress(EOFError):
            while True:
                names.append(heard.recv())
    return {f"{name} {side}" for name in names for side in ("here", "there")}


@pytest.fixture
def link(tablet, serve, tmp_path):
    """The far end is the other tablet's server."""
    server = serve(tablet.folder.path, "--lan")
    code = invite(server, tablet.folder.current)
    Command(tmp_path / "here")("sync", f"{server.secure_url}/{code}")
    return server, server.start, children.round_by_link


@pytest.fixture
def relay(tablet, tmp_path):
    """The far end is the relay. The near end plays both tablets, so either may be cut."""
    there = Command(tablet.folder.path)
    with Nats(tmp_path / "nats", max_payload=32_768) as server:
        there("sync", server.url)
        Command(tmp_path / "here")("sync", server.url, "--key", there("key").stdout.strip())
        yield server, server.__enter__, children.round_by_relay


@pytest.mark.parametrize("way", ["link", "relay"])
def test_what_crossed_is_on_both_sides_and_the_next_round_finishes(request, tablet, tmp_path, way):
    server, start_again, do_round = request.getfixturevalue(way)
    tablet.folder.close()  # or this connection would spare the file its recovery
    sides, dice, crossed = (tmp_path / "here", tablet.folder.path), random.Random(SEED), set()
    for kill, end in enumerate(ENDS):
        far = server if end == "far" else None
        crossed |= crossed_before_a_kill(dice, far, *sides, kill, do_round, server.url)
        for side in sides:
            assert crossed <= held(side)[0]
        if far:
            start_again()
        with closing(DataFolder(sides[0])) as here, closing(DataFolder(sides[1])) as there:
            do_round(here, there, server.url)
        ours, theirs = map(held, sides)
        assert (ours, ours[2]) == (theirs, [])
