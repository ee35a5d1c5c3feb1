"""Tablets and one real NATS server."""

import random
import shutil
import sys
from contextlib import ExitStack, closing

import pytest

from fieldapp.doctrine.photos import Photo
from fieldapp.journal.folder import DataFolder
from fieldapp.operations import photos
from fieldapp.refusal import Refusal, StorageFailure
from fieldapp.sync import core, keys, relay
from support import scene
from support.command import Command
from support.nats import Nats, free_ports
from support.tablet import Tablet

NOISE = random.Random(1).randbytes(40_000)


@pytest.fixture
def server(tmp_path):
    with Nats(tmp_path / "nats", max_payload=8192) as server:
        yield server


@pytest.fixture
def newcomer(tablet, server, tmp_path):
    """Makes tablets that join with nothing but the key."""
    with ExitStack() as stack:

        def join(name="other"):
            other = Tablet(tmp_path / name)
            stack.callback(other.folder.close)
            other.store = relay.join(other.folder, keys.of(tablet.store), relay.setting(server.url))
            relay.once(other.store, server.url)
            return other

        yield join


def addresses(tablet):
    return sorted(each["address"] for each in tablet.ask(lambda state: state.find("worksite")))


def messages(server):
    async def every(js):
        (stream,) = await js.streams_info()
        places = range(1, stream.state.last_seq + 1)
        return [await js.get_msg(stream.config.name, place) for place in places]

    return server.ask(every)


def test_only_the_difference_travels_sealed_and_each_side_is_told(tablet, server, newcomer):
    scene.worksite(tablet, address="rue Haute")
    assert relay.once(tablet.store, server.url).sent == len(scene.bodies(tablet))
    other = newcomer()
    relay.once(tablet.store, server.url)
    before = len(scene.bodies(other))
    scene.worksite(other, address="rue Basse")
    assert relay.once(other.store, server.url).sent == len(scene.bodies(other)) - before
    assert relay.once(tablet.store, server.url).sentence.startswith("Received: 1 worksite")
    assert relay.once(tablet.store, server.url).sentence == (
        "Received: Nothing new. Entries sent: 0. Attachments sent: 0."
    )
    assert scene.tables(tablet.store) == scene.tables(other.store)
    assert server.stream.config.num_replicas == 1
    assert not any(b"rue " in each.data or b"writer" in each.data for each in messages(server))
    name = stream_of(server)
    consumers = server.ask(lambda js: js.consumers_info(name))
    assert len(consumers) == 3  # one for each tablet, and one for joining
    assert all(each.config.durable_name and not each.num_ack_pending for each in consumers)


def stream_of(server):
    return server.stream.config.name


def test_photos_and_long_notes_are_cut_to_the_servers_limit(tablet, server, newcomer):
    sites = [scene.worksite(tablet, address=NOISE[n * 50 :][:50].hex()) for n in range(90)]
    tablet.do(photos.add, sites[0], [Photo(NOISE)])
    assert relay.once(tablet.store, server.url).sent_blobs == 1
    other = newcomer()
    (photo,) = other.ask(photos.of, sites[0])
    assert other.ask(lambda state: state.blob(photo["content"])) == NOISE
    assert addresses(other) == addresses(tablet)
    kinds = "".join(each.subject.split(".")[2][0] for each in messages(server))
    assert f"nn{'c' * 10}n" in kinds  # entries, heard, 40,000 bytes by 4,096, where they are
    assert relay.once(other.store, server.url).sent_blobs == 0


def test_a_cloned_folder_gets_and_sends_everything(tablet, server, tmp_path):
    relay.once(tablet.store, server.url)
    tablet.folder.close()
    shutil.copytree(tablet.folder.path, tmp_path / "clone")
    scene.worksite(tablet, address="first")
    relay.once(tablet.store, server.url)
    clone = Tablet(tmp_path / "clone")
    with closing(clone.folder):
        clone.store = clone.folder.open(tablet.folder.current)
        scene.worksite(clone, address="second")
        relay.once(clone.store, server.url)
        relay.once(tablet.store, server.url)
        assert addresses(tablet) == addresses(clone) == ["first", "second"]


def test_an_old_backup_gets_back_even_its_own_later_entries(tablet, server, tmp_path):
    relay.once(tablet.store, server.url)
    tablet.folder.close()
    shutil.copy(tablet.store.path, tmp_path / "old")
    scene.worksite(tablet, address="later")
    relay.once(tablet.store, server.url)
    tablet.folder.close()
    shutil.copy(tmp_path / "old", tablet.store.path)
    assert addresses(tablet) == []
    relay.once(tablet.store, server.url)
    assert addresses(tablet) == ["later"]


@pytest.mark.parametrize("loss", ["wiped", "purged", "one message"])
def test_a_relay_that_lost_data_is_filled_again(tablet, server, newcomer, loss):
    relay.once(tablet.store, server.url)
    other = newcomer()
    scene.worksite(tablet, address="first")
    name, place = stream_of(server), server.stream.state.last_seq + 1
    relay.once(tablet.store, server.url)
    if loss == "wiped":
        server.wipe()
    else:
        server.ask(
            lambda js: js.purge_stream(name) if loss == "purged" else js.delete_msg(name, place)
        )
    for number in range(4):  # so that the new stream is longer than the old one
        scene.worksite(other, address=str(number))
        relay.once(other.store, server.url)
    relay.once(tablet.store, server.url)
    assert addresses(newcomer("third")) == addresses(tablet) == ["0", "1", "2", "3", "first"]


def test_junk_is_skipped_and_reported_once(tablet, server, newcomer):
    relay.once(tablet.store, server.url)
    other, subject = newcomer(), server.stream.config.subjects[0]
    sealed = [b"not json", b"[1]", b'{"entries": ["{}"]}', b'{"long": [9999]}']
    for junk in (
        b"",
        b"junk",
        *(keys.seal(keys.of(tablet.store), "relay note", s) for s in sealed),
    ):
        server.ask(lambda js, junk=junk: js.publish(subject, junk))
    scene.worksite(other, address="after")
    relay.once(other.store, server.url)
    assert relay.once(tablet.store, server.url).warning == (
        "Unreadable messages skipped on the relay: 6."
    )
    assert addresses(tablet) == addresses(newcomer("third")) == ["after"]
    assert relay.once(tablet.store, server.url).warning is None


def test_what_could_not_be_saved_comes_again(tablet, server, newcomer, monkeypatch):
    relay.once(tablet.store, server.url)
    other = newcomer()
    scene.worksite(other, address="kept")
    relay.once(other.store, server.url)

    def full(*arguments):
        raise StorageFailure("full")

    with monkeypatch.context() as patch, pytest.raises(StorageFailure):
        patch.setattr(core, "take", full)
        relay.once(tablet.store, server.url)
    assert relay.once(tablet.store, server.url).warning is None
    assert addresses(tablet) == ["kept"]


def test_the_command_joins_with_the_key_and_a_token_from_the_environment(tablet, tmp_path):
    scene.worksite(tablet)
    first, second = Command(tablet.folder.path), Command(tmp_path / "new")
    with Nats(tmp_path / "nats", authorization={"token": "s3cret"}) as server:
        assert first.refused("sync", server.url) == "The relay refused these credentials."
        first("sync", server.url, FIELDAPP_RELAY_TOKEN="s3cret")
        key = keys.show(keys.of(tablet.store))
        said = second("sync", server.url, "--key", key, FIELDAPP_RELAY_TOKEN="s3cret").stdout
    assert said.startswith("Received: 1 worksite.")


def test_a_foreign_key_joins_nothing(tablet, server, tmp_path):
    relay.once(tablet.store, server.url)
    folder = DataFolder(tmp_path / "other")
    with pytest.raises(Refusal, match="no incident with that key"):
        relay.join(folder, bytes(16), relay.setting(server.url))
    assert folder.incident_ids() == []


def test_an_absent_relay_or_package_is_named(tablet, monkeypatch):
    url = f"nats://127.0.0.1:{free_ports(1)[0]}"
    with pytest.raises(Refusal, match="out of reach"):
        relay.once(tablet.store, url)
    monkeypatch.setitem(sys.modules, "nats", None)
    with pytest.raises(Refusal, match="pip install nats-py"):
        relay.once(tablet.store, url)
