"""Pairing tablets and syncing them over real TLS, on loopback."""

import json
import os
import sqlite3
import stat
from contextlib import closing
from dataclasses import replace
from itertools import pairwise
from urllib.parse import urlencode

import pytest

from fieldapp.journal.entry import canonical
from fieldapp.journal.folder import DataFolder
from fieldapp.operations import photos
from fieldapp.refusal import Refusal
from fieldapp.sharing import authority
from fieldapp.sync import core, link, link_codes, link_messages, link_wire
from fieldapp.sync.link_keeper import pause_after
from fieldapp.sync.peers import Peers
from support import scene
from support.command import Command
from support.linking import Wire, eventually, invite, page
from support.server import Server
from support.tablet import Tablet


def held(data, sql="SELECT body FROM journal"):
    (path,) = (data / "incidents").glob("*.sqlite")
    with closing(sqlite3.connect(path)) as db:
        return {each for (each,) in db.execute(sql)}


def blobs(data):
    return held(data, "SELECT hash FROM blobs")


def photograph(tablet, site, size):
    tablet.do(photos.add, site, [photos.Photo(os.urandom(size))])


def from_the_future(tablet, writer="f" * 16, seq=1):
    model = json.loads(scene.bodies(tablet)[-1])
    changes = {"writer": writer, "seq": seq, "previous": "", "clock": 9000, "supersedes": []}
    drone = {"kind": "drone", "record": "d" * 32, "changes": {"altitude": 40}, "says": None}
    return canonical(model | changes | drone | {"creates": True, "rotors": 4})


@pytest.fixture(scope="module")
def post(tmp_path_factory):
    """The command post: a sharing server, and a way to write in its incident."""
    tablet = Tablet(tmp_path_factory.mktemp("post"))
    tablet.site = scene.worksite(tablet, scene.sector(tablet, "A"))
    tablet.server = Server(tablet.folder.path, "--lan")
    tablet.invite = lambda: invite(tablet.server, tablet.folder.current)
    yield tablet
    tablet.server.kill()
    tablet.folder.close()


@pytest.fixture
def paired(post, tmp_path):
    command = Command(tmp_path / "paired")
    command("sync", f"{post.server.secure_url}/{post.invite()}")
    with closing(DataFolder(command.data)) as command.folder:
        (command.peer,) = Peers(command.folder).every()
        yield command


def test_three_processes_converge_in_a_chain_by_themselves(tmp_path):
    a = Tablet(tmp_path / "a")
    incident, drone = a.folder.current, from_the_future(a)
    photograph(a, scene.worksite(a, scene.sector(a, "A")), 2000)
    a.store.receive([drone])
    servers = [Server(tmp_path / "a", "--lan"), Server(tmp_path / "b", "--lan")]
    servers.append(Server(tmp_path / "c"))
    try:
        for host, guest in pairwise(servers):
            form = {"address": host.secure_url, "code": invite(host, incident).lower()}
            page(guest, "/pair", urlencode(form).encode())
        with closing(DataFolder(tmp_path / "c")) as folder:
            c = Tablet.__new__(Tablet)
            c.store = folder.open(incident)
            scene.worksite(c, scene.sector(c, "C"), address="4 rue du Bout")
        names = [tmp_path / name for name in "abc"]
        eventually(lambda: held(names[0]) == held(names[1]) == held(names[2]) and blobs(names[2]))
        assert drone in held(names[2])
        assert sorted(scene.listed(a))[1].startswith("C-")
        assert blobs(names[2]) == blobs(names[0])
        eventually(lambda: "Last full exchange" in page(servers[2], f"/i/{incident}/tablets").text)
    finally:
        for server in servers:
            server.kill()
        a.folder.close()


def test_a_cut_is_said_and_the_next_round_brings_only_the_rest(post, paired):
    before = len(blobs(paired.data))
    for _photo in range(3):
        photograph(post, post.site, 600_000)
    with closing(Wire(post.server.secure_port)) as wire:
        wire.allowance = 1_000_000
        assert paired.refused("sync", wire.url).startswith("The link was cut.")
        assert held(paired.data) == held(post.folder.path)
        assert len(blobs(paired.data)) == before + 1
        assert Peers(paired.folder).status(paired.peer).problem == "cut"
        wire.allowance = float("inf")
        assert paired("sync", wire.url).stdout == (
            "Entries: 0 received, 0 sent. Pictures and files: 2 received, 0 sent.\n"
        )
        assert blobs(paired.data) == blobs(post.folder.path)
        wire.returned = 0
        link.call(paired.folder, paired.peer, [])  # at the address last typed
        assert 0 < wire.returned < 4000
    assert Peers(paired.folder).status(paired.peer).problem == ""


def test_a_code_works_once_and_only_with_the_tablet_that_shows_it(post, tmp_path):
    command, url, code = Command(tmp_path / "new"), post.server.secure_url, post.invite()
    elsewhere = link_codes.show(code[:9].replace("-", ""), authority.of(tmp_path / "other").pem)
    assert "not that of the tablet at this address" in command.refused("sync", f"{url}/{elsewhere}")
    assert "four groups of four" in command.refused("sync", url, "--code", code[:9])
    assert "give the pairing address" in command.refused("sync", url)
    assert DataFolder(command.data).incident_ids() == []
    with closing(Wire(post.server.secure_port)) as proxy:
        command("sync", url, "--code", code, HTTPS_PROXY=proxy.url, https_proxy=proxy.url)
        assert proxy.returned == 0
    assert "wrong or has expired" in Command(tmp_path / "late").refused("sync", f"{url}/{code}")
    command("sync", f"{url}/{post.invite()}")
    (secret,) = (command.data / "sharing" / "peers").glob("*.json")
    assert os.name == "nt" or stat.S_IMODE(secret.stat().st_mode) == 0o600


def test_a_wrong_certificate_or_token_is_refused_and_so_is_a_revoked_one(post, paired, tmp_path):
    url, peers = post.server.secure_url, Peers(paired.folder)
    scene.worksite(post)
    before = held(paired.data)
    for wrong, said in [
        ({"authority": authority.of(tmp_path / "other").pem}, "certificate at this address"),
        ({"token": "guessed"}, "ended this pairing"),
    ]:
        peers.add(peer := replace(paired.peer, **wrong), [url])
        with pytest.raises(Refusal, match=said):
            link.call(paired.folder, peer, [])
        peers.revoke(peer)
    peers.add(paired.peer, [url])
    line = link_wire.Line(url, paired.peer.authority)
    with closing(line), pytest.raises(Refusal, match="not understood"):
        line.ask("round", paired.peer.token, {"have": []})
    page(post.server, f"/i/{paired.peer.incident}/link/{paired.peer.id}/revoke", b"")
    assert "ended this pairing" in paired.refused("sync", url)
    assert held(paired.data) == before


def test_entries_overtake_photos_and_half_a_transfer_is_incomplete(tablet, tmp_path, monkeypatch):
    monkeypatch.setattr(link_messages, "BATCH_BYTES", 1)
    site = scene.worksite(tablet)
    with scene.second_tablet(tablet, tmp_path / "other") as other:

        def step():
            tablet.store.receive(scene.bodies(other))
            asked = link_messages.compose(other.store, None, [])
            sent = link_messages.compose(tablet.store, asked, [])
            complete = link_messages.absorb(other.store, tablet.folder.device, sent)
            return len(sent.bodies), len(sent.blobs), complete

        photograph(tablet, site, 100)
        photograph(tablet, site, 100)
        assert [step(), step(), step()] == [(1, 0, False), (1, 0, True), (0, 1, True)]
        scene.sector(tablet, "B")
        assert [step(), step(), step()] == [(1, 0, True), (0, 1, True), (0, 0, True)]
        assert other.ask(core.awaited) == []


def test_an_entry_beyond_a_gap_travels_once(tablet, tmp_path):
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        stray = from_the_future(tablet, seq=3)
        for store, due in [(tablet.store, [stray]), (other.store, [])]:
            store.receive([stray])
            theirs = link_messages.compose(other.store, None, [])
            assert link_messages.compose(tablet.store, theirs, []).bodies == due


def test_only_private_addresses_are_read_or_learnt():
    assert link_codes.split(" 192.168.43.1:8122/AB ") == ("https://192.168.43.1:8122", "AB")
    for text in ("", "http://10.0.0.1:1", "10.0.0.1", "10.0.0.1:99999", "a.invalid:1", "[:1"):
        with pytest.raises(Refusal):
            link_codes.split(text)
    told = ["https://127.0.0.1:8122", "https://10.0.0.2:8122", "nonsense"]
    assert link_codes.believable(told, "10.0.0.9") == ["https://10.0.0.2:8122"]


def test_a_peer_that_calls_from_a_new_address_is_followed(post, paired):
    link.call(paired.folder, paired.peer, [post.server.secure_url])
    assert Peers(post.folder).status(paired.peer).addresses == [post.server.secure_url]
    Peers(post.folder).revoke(paired.peer)


def test_an_absent_tablet_is_tried_less_and_less():
    assert [pause_after(n) for n in (1, 2, 3, 4, 5, 6, 10**6)] == [1, 2, 4, 8, 16, 30, 30]
