"""What every transport relies on: the difference between two tablets, and taking it in."""

import json
from contextlib import closing

import pytest

from fieldapp.journal import check
from fieldapp.journal.entry import canonical
from fieldapp.journal.store import AlreadySaved, ReusedKey
from fieldapp.journal.transaction import Submission
from fieldapp.operations import archiving, disputes, log, victims
from fieldapp.refusal import Refusal
from fieldapp.sync import core, keys
from support.scene import bodies, evening, exchange, location, read, second_tablet, tables, worksite


@pytest.fixture
def pair(tmp_path):
    one = evening(tmp_path / "one")
    with closing(one.folder), second_tablet(one, tmp_path / "two") as two:
        yield one, two


def stranger(**changed):
    """The first entry of a writer that nobody knows."""
    entry = {"writer": "w", "seq": 1, "previous": "", "clock": 9, "submission": "s", "says": None}
    entry |= {"kind": "drone", "record": "r", "creates": True, "changes": {}, "supersedes": []}
    entry |= {"author": "", "device": "d", "happened_at": 1, "written_at": 1}
    return json.dumps(entry | changed)


def test_a_gap_holds_back_what_a_tablet_says_it_has(pair):
    one, two = pair
    for text in "zabc":
        one.do(log.add_note, text)
    start, z, a, b, c = bodies(one)
    starter, writer = (json.loads(each)["writer"] for each in (start, z))
    assert core.take(two.store, [c, a, a, z]).entries == 3
    have = two.ask(core.have)
    assert have == {starter: 1, writer: 2}
    assert one.ask(lambda state: list(core.lacking(state, have))) == [b, c]
    with pytest.raises(Refusal, match="does not follow"):
        core.take(two.store, [b.replace('"b"', '"B"')])
    assert core.take(two.store, [b, c]).sentence == "1 entry"
    assert two.ask(core.have) == {starter: 1, writer: 4}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        *[(each, "malformed") for each in ("", "[]", "{}", "[" * 10**5, None)],
        *[
            (stranger(**change), "malformed")
            for change in (
                *({"seq": 0}, {"seq": True}, {"seq": 2}, {"clock": 2**61}, {"writer": 7}),
                *({"happened_at": 10**15}, {"says": {}}, {"supersedes": "ab"}, {"changes": []}),
                *({"author": "\ud800"}, {"changes": {"a": float("inf")}}),
            )
        ],
        (stranger(kind="incident"), "another incident"),
        (stranger(incident="12345678"), "another incident"),
    ],
    ids=lambda value: str(value)[:14],
)
def test_a_forged_or_damaged_entry_keeps_all_the_others_out(pair, body, cause):
    one, two = pair
    worksite(one)
    before = bodies(two), tables(two.store)
    with pytest.raises(Refusal, match=cause):
        core.take(two.store, [*bodies(one), body], [b"blob"])
    assert (bodies(two), tables(two.store)) == before


def test_an_entry_that_gives_no_state_is_kept_passed_on_and_left_out(pair):
    one, two = pair
    site = worksite(one)
    place = location(one, site, live=3)
    mark = {"worksite": site, "location": place, "type": "extracted", "people": "two"}
    odd = [
        stranger(writer="a", record="a", kind="worksite"),
        stranger(writer="b", record="b", kind="victim", changes={"number": [1]}),
        stranger(writer="c", record="c", kind="sector", changes={"letter": "A", "parent": "c"}),
        stranger(writer="d", record="d", kind="mark", changes=mark, author="Lt Roux"),
        stranger(writer="e", record=site, kind="worksite", creates=False, changes={"missing": "?"}),
    ]
    arrival = core.take(two.store, [*odd, *bodies(one)])
    assert arrival.sentence == "1 worksite, 5 unreadable entries left out, 5 to settle"
    for body in two.ask(lambda state: list(core.lacking(state, one.ask(core.have)))):
        core.take(one.store, [body])
    assert set(odd) < set(bodies(one))
    assert tables(one.store) == tables(two.store)
    one.do(victims.mark, place, "extracted")
    assert read(one, site, "trapped", "rescued") == (2, 1)
    assert len(faults := one.ask(check.faults)) == 5
    assert faults[3].startswith("Entry d:1 is left out of every list and count: its “people”")
    assert one.ask(disputes.count, site) == 2
    one.do(disputes.settle, "left-out/d:1", "accept")
    assert one.ask(disputes.count) == 4


def test_a_value_that_stops_a_check_does_not_stop_the_exchange(pair):
    one, two = pair
    worksite(one)
    report = {"form": "from-a-later-version", "values": {"end": 1}, "version": 1}
    odd = stranger(kind="document", changes=report)
    assert core.take(two.store, [*bodies(one), odd]).sentence == "1 worksite, 1 to settle"
    assert [each.title for each in two.ask(disputes.every)] == ["This list may be incomplete"]


def test_this_tablet_never_saves_what_it_would_leave_out(tablet):
    with pytest.raises(Refusal, match="id_parts"):
        tablet.do(lambda tx: tx.create("worksite", {}))
    assert len(bodies(tablet)) == 1


def test_later_entries_of_another_incident_are_refused(pair, tablet):
    worksite(tablet)
    with pytest.raises(Refusal, match="another incident"):
        core.take(pair[0].store, bodies(tablet)[1:])


@pytest.mark.parametrize("changes", [{"timezone": "Mars"}, {"name": None}, {"sets": 3}])
def test_the_incident_cannot_be_made_unusable(tablet, changes):
    record = tablet.ask(lambda state: state.incident["id"])
    before = tablet.ask(lambda state: state.incident)
    odd = stranger(kind="incident", record=record, creates=False, changes=changes)
    assert core.take(tablet.store, [odd]).left_out == 1
    assert tablet.ask(lambda state: state.incident) == before


def test_unknown_and_odd_entries_pass_intact_and_wedge_nothing(tablet):
    odd = [
        stranger(later=[1]),
        stranger(writer="x", record="n", kind="note", says={"action": "note"}),
    ]
    core.take(tablet.store, odd)
    worksite(tablet)
    assert set(odd) < tablet.ask(lambda state: set(core.lacking(state, {})))
    assert "note" in [line["text"] for line in tablet.ask(log.lines)]
    assert tablet.ask(check.faults) == []


def test_a_record_changes_kind_only_when_one_action_ran_on_two_tablets(tablet):
    core.take(tablet.store, [stranger(kind="note")])
    with pytest.raises(Refusal, match="makes no sense"):
        core.take(tablet.store, [stranger(writer="x", kind="import", submission="other")])
    assert core.take(tablet.store, [stranger(writer="x", kind="import")]).entries == 1


def test_photos_are_awaited_last(pair):
    one, two = pair
    one.do(lambda tx: tx.create("photo", {"content": "0" * 64}))
    one.do(lambda tx: tx.create("handover", {"values": {"map": {"blob": "a" * 64}}}))
    layer = one.do(lambda tx: tx.create("layer", {"content": tx.put_blob(b"{}")}))
    two.store.receive(bodies(one))
    assert two.ask(core.awaited) == [layer["content"], "a" * 64, "0" * 64]
    assert one.ask(core.awaited) == ["a" * 64, "0" * 64]


def test_a_queued_entry_sent_to_two_tablets_counts_once(pair):
    one, two = pair
    site = worksite(one)
    place = location(one, site, live=3)
    exchange(one, two)

    def extract(tablet, key, request="asked"):
        submission = Submission(key=key, request=request)
        tablet.store.submit(submission, lambda tx: victims.mark(tx, place, "extracted"))

    extract(one, "a" * 32)
    extract(one, "b" * 32)
    extract(two, "b" * 32)  # before they meet
    exchange(one, two)
    with pytest.raises(AlreadySaved):
        extract(two, "a" * 32)
    with pytest.raises(ReusedKey):
        extract(two, "a" * 32, "something else")
    assert two.ask(lambda state: state.has_receipt("a" * 32, "asked"))
    assert read(one, site, "trapped", "rescued") == read(two, site, "trapped", "rescued") == (1, 2)


def test_copies_share_the_key_and_an_archive_has_its_own(pair, tablet):
    one, two = pair
    secret = json.loads(bodies(one)[0])["changes"]["secret"]
    archive = one.folder.open(one.ask(lambda s: archiving.archive(one.folder, s, Submission())))
    assert keys.of(one.store) == keys.of(two.store)
    assert len({keys.of(each) for each in (one.store, archive, tablet.store)}) == 3
    assert secret not in canonical(tables(one.store))
    with archive.reading() as state:
        assert secret not in "".join(core.lacking(state, {}))


def test_a_key_is_read_however_it_is_typed_and_a_slip_is_noticed():
    # base32 of 16 zero bytes, then 37 47 08 ff: the start of their SHA-256.
    assert keys.show(bytes(16)) == "AAAA-AAAA-AAAA-AAAA-AAAA-AAAA-AA3U-OCH7"
    assert keys.read(" aaaa aaaa aaaa aaaa aaaa aaaa aa3u 0ch7\n") == bytes(16)
    with pytest.raises(Refusal, match="typing mistake"):
        keys.read("BAAA-AAAA-AAAA-AAAA-AAAA-AAAA-AA3U-OCH7")


def test_what_is_sealed_opens_only_for_its_purpose_and_within_the_limit():
    sealed = keys.seal(bytes(16), "one", bytes(5000))
    assert keys.unseal(bytes(16), "one", sealed) == bytes(5000)
    with pytest.raises(Refusal, match="altered"):
        keys.unseal(bytes(16), "two", sealed)
    with pytest.raises(Refusal, match="limit of 4 kB"):
        keys.unseal(bytes(16), "one", sealed, 4096)
