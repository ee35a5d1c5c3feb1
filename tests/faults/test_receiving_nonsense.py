"""An odd entry from another tablet is kept or refused and breaks no page. Ours are never odd."""

import json
from contextlib import closing, suppress

import pytest
from hypothesis import strategies as st

from faults.effort import LONG
from faults.nonsense import VALUES, damaged, fuzzed, made_of, spoiled
from faults.test_opening_old_files import INCIDENT, copy_the_file
from fieldapp import demo
from fieldapp.journal.entry import Entry
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.legibility import flaw
from fieldapp.refusal import Refusal
from fieldapp.sync import core, keys, link_codes, link_messages, link_wire
from fieldapp.web.app import create_app
from support.command import Command
from support.tablet import Clock


def bodies(store):
    with store.reading() as state:
        return [body for (body,) in state.rows("SELECT body FROM journal ORDER BY rowid")]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The incident of format 1, which has a record of each kind."""
    data = tmp_path_factory.mktemp("old")
    copy_the_file(Command(data))
    with closing(DataFolder(data, Clock("23:00"))) as folder:
        yield folder


def assert_all_is_read_again(store, tmp_path):
    written = bodies(store)
    assert [(body, field) for body in written if (field := flaw(Entry.read(body)))] == []
    with closing(DataFolder(tmp_path / "rebuilt")) as other:
        rebuilt, arrival = core.arrive(other, store.path.stem, written)
        assert (arrival.entries, arrival.left_out) == (len(written), 0)
        with rebuilt.reading() as state:
            assert not state.rows("SELECT * FROM left_out")


def test_no_entry_of_format_1_is_left_out(folder, tmp_path):
    assert_all_is_read_again(folder.open(INCIDENT), tmp_path)


def test_no_entry_of_the_demo_is_left_out(tablet, tmp_path):
    tablet.clock.set("20:00")
    demo.create(tablet.folder, worksites=200 if LONG else 12)
    assert_all_is_read_again(tablet.folder.open(tablet.folder.current), tmp_path)


@st.composite
def mutated(draw, every):
    """A later word on a record, or a new record, with one field spoilt, lost or another's."""
    kind = draw(st.sampled_from(sorted({each["kind"] for each in every})))
    alike = [each for each in every if each["kind"] == kind]
    entry = draw(st.sampled_from(alike)) | {"writer": "f" * 16, "seq": 1, "previous": ""}
    entry |= {"clock": 9000, "submission": "e" * 32}
    entry |= draw(st.sampled_from([{"creates": False}, {"record": "d" * 32}, {}]))
    part = draw(st.sampled_from(["changes"] * 4 + ["says"]))
    fields = dict(entry[part] or {})
    name = draw(st.sampled_from(sorted({"name"}.union(*(each[part] or () for each in alike)))))
    others = [it for each in every for it in (each["record"], *each["changes"].values())]
    fields[name] = draw(spoiled(fields.get(name)) | st.sampled_from(others) | VALUES)
    if draw(st.integers(0, 5)) == 5:
        del fields[name]
    return entry | {part: fields}


@pytest.fixture(scope="module")
def client(folder):
    return create_app(folder).test_client()


def receive_and_look(store, client, entry):
    """The file is then put back, since pages see only what is committed."""
    with store.released():
        before = store.path.read_bytes()
    try:
        with suppress(Refusal):
            core.take(store, [json.dumps(entry)])
        with store.reading() as state:
            sites = [f"worksites/{each['id']}" for each in state.find("worksite")]
        for page in ("worksites", "command", *sites):
            assert client.get(f"/i/{INCIDENT}/{page}").status_code == 200, page
    finally:
        with store.released():
            store.path.write_bytes(before)


@fuzzed(st.data())
def test_a_mutated_entry_breaks_no_main_page(folder, client, data):
    store = folder.open(INCIDENT)
    receive_and_look(store, client, data.draw(mutated([*map(json.loads, bodies(store))])))


MESSAGE = link_messages.Message(
    {"f" * 16: 2}, ["a:3"], ["0" * 64], ["{}"], [b"a"], {"d" * 16: 5}, 9, ["https://127.0.0.1:1"]
).values()


@fuzzed(
    spoiled(MESSAGE | {"bodies": []}).map(link_wire.pack) | damaged(link_wire.pack(MESSAGE)),
)
def test_link_messages(tablet, content):
    with suppress(Refusal):
        theirs = link_messages.Message.read(link_wire.unpack(content))
        link_codes.believable(theirs.addresses, "127.0.0.1")
        link_messages.absorb(tablet.store, "d" * 16, theirs)
        link_messages.compose(tablet.store, theirs, [])


@fuzzed(
    made_of("https://", "127.0.0.1", "[", "::1", "]", ":", "99999", "/", "ABCD-", "٣", "ß" * 16)
)
def test_pairing_addresses_and_keys(text):
    for read in (link_codes.split, link_codes.read, keys.read):
        with suppress(Refusal):
            read(text)
