"""A USB key goes from tablet to tablet, and is sometimes pulled out too soon."""

import json
import os
import struct
import zlib
from contextlib import closing, suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fieldapp.doctrine.photos import Photo
from fieldapp.journal import check
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import Submission, new_key
from fieldapp.operations import log, photos, victims, worksites
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_format, bundle_reading, bundle_writing, core, keys
from fieldapp.web.app import create_app
from support.command import Command
from support.pictures import picture
from support.scene import bodies, location, second_tablet, sector, tables, worksite
from support.visitor import Visitor

fuzzing = settings(
    max_examples=int(os.environ.get("FIELDAPP_EXAMPLES", 60)),
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)


@pytest.fixture
def usb(tmp_path):
    return tmp_path / "usb.fieldapp"


@pytest.fixture
def behind(tablet, tmp_path, usb):
    """A tablet that lacks a worksite and its photo, both of which are in the bundle."""
    with second_tablet(tablet, tmp_path / "behind") as other:
        tablet.do(photos.add, worksite(tablet), [Photo(picture())])
        bundle_writing.write(tablet.store, usb)
        yield other


def reading(tablet, path, content=None):
    if content is not None:
        path = path.with_suffix(".changed")
        path.write_bytes(content)
    return bundle_reading.read(tablet.folder, path, tablet.store)


def test_a_tablet_joins_then_gets_only_what_it_lacks(tablet, tmp_path, usb):
    site = worksite(tablet, sector(tablet), address="2 rue Haute")
    tablet.do(victims.mark, location(tablet, site, live=2), "extracted", 2)
    tablet.do(photos.add, site, [Photo(picture())])
    layer = tablet.do(lambda tx: tx.create("layer", {"content": tx.put_blob(b"{}")}))
    first, second, third = (Command(tmp_path / name) for name in ("data", "second", "third"))
    key = first("key").stdout.strip()
    first("bundle", "write", usb, "--no-photos")
    assert "Give its key" in second.refused("bundle", "read", usb)
    assert "not the one" in second.refused("bundle", "read", usb, "--key", keys.show(bytes(16)))
    assert list((second.data / "incidents").iterdir()) == []
    joined = second("bundle", "read", usb, "--key", key)
    assert joined.stdout == "1 worksite, 2 victims, 1 sector, 1 photo\n"
    assert "still awaited: 1" in joined.stderr
    assert second("bundle", "read", usb).stdout == "Nothing new\n"
    third("bundle", "read", usb, "--key", key)

    with closing(DataFolder(second.data)) as folder:
        with folder.open(folder.current).reading() as state:
            assert [each["awaited"] for each in photos.of(state, site)] == [True]
            assert state.blob(layer["content"]) == b"{}"
        assert "Known: –" in first.refused("bundle", "write", usb, "--for", folder.device)
        second("bundle", "write", usb)
        first("bundle", "read", usb)
        tablet.do(photos.add, site, [Photo(picture("blue"))])
        first("bundle", "write", usb, "--for", folder.device)
        with usb.open("rb") as file:
            frames = list(
                bundle_format.unpack(file, bundle_format.read_header(file), keys.read(key))
            )
        assert {it for kind, it in frames if kind == b"B"} == {picture(), picture("blue")}
        assert not any(b"rue Haute" in content for _kind, content in frames)
        assert "lacks what comes before" in third.refused("bundle", "read", usb)
        assert second("bundle", "read", usb).stderr == ""
        assert tables(folder.open(folder.current)) == tables(tablet.store)


def test_a_hundred_ordinary_entries_fit_in_15_kb_and_show_nothing(tablet, usb):
    def do(action, *arguments):
        tablet.clock.now += 137
        submission = Submission("Lt Roux", request=new_key())
        return tablet.store.submit(submission, lambda tx: action(tx, *arguments))

    where = sector(tablet)
    while (number := len(bodies(tablet))) < 100:
        site = do(worksites.create, {"sector": where, "address": f"{number} rue des Tilleuls"})
        do(victims.add_location, site, {"live": 2})
        do(log.add_note, f"Étaiement posé, accès par la cour du n° {number}", site)
    bundle_writing.write(tablet.store, usb, photos=False)
    assert usb.stat().st_size < 15_000
    assert b"Tilleuls" not in usb.read_bytes()


def test_each_bad_bundle_has_its_own_cause_and_changes_nothing(behind, usb, tmp_path):
    whole, before = usb.read_bytes(), bodies(behind)
    newer = whole[:8] + b"\0\2" + whole[10:50]
    second_frame = 54 + 8 + struct.unpack(">I", whole[54:58])[0]
    foreign = Command(tmp_path / "foreign")
    foreign("new", "Autre")
    foreign("bundle", "write", tmp_path / "other")
    for content, cause in [
        (b"", "not a fieldapp bundle"),
        (picture(), "not a fieldapp bundle"),
        *[(whole[:size], "cut short") for size in (3, 54, second_frame, len(whole) - 1)],
        (whole + b"\0", "altered"),
        (whole[:54] + whole[second_frame:], "altered"),
        (newer + struct.pack(">I", zlib.crc32(newer)) + whole[54:], "newer fieldapp"),
        ((tmp_path / "other").read_bytes(), "another incident"),
    ]:
        with pytest.raises(Refusal, match=cause):
            reading(behind, usb, content)
    assert bodies(behind) == before
    assert reading(behind, usb).arrival.sentence == "1 worksite, 1 photo"


@fuzzing
@given(place=st.floats(0, 1, exclude_max=True), bits=st.integers(1, 255))
def test_any_changed_byte_is_called_an_alteration(behind, usb, place, bits):
    content = bytearray(usb.read_bytes())
    content[8 + int(place * (len(content) - 8))] ^= bits
    with pytest.raises(Refusal, match="altered"):
        reading(behind, usb, content)
    assert len(bodies(behind)) == 1


values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=4),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=3,
)


@fuzzing
@given(data=st.data(), value=values)
def test_nonsense_sealed_with_the_right_key_is_refused_or_harmless(
    tablet, behind, usb, data, value
):
    key = keys.of(tablet.store)
    with usb.open("rb") as file:
        header = bundle_format.read_header(file)
        manifest, entries = (
            json.loads(it) for _, it in list(bundle_format.unpack(file, header, key))[:2]
        )
    entries = [json.loads(each) for each in entries]
    entries = entries[: data.draw(st.integers(2, len(entries)))]
    part = data.draw(st.sampled_from([manifest, entries[-1], entries[-1]["changes"]]))
    part[data.draw(st.sampled_from(sorted(part)))] = value
    packed = [
        json.dumps(it).encode()
        for it in (manifest, [*bodies(tablet)[: len(entries) - 1], json.dumps(entries[-1])])
    ]
    content = b"".join(
        bundle_format.pack(key, header.incident_id, zip((b"M", b"E"), packed, strict=True))
    )
    with suppress(Refusal), behind.store.writing() as state:  # rolled back for the next example
        reading(behind, usb, content)
        log.lines(state)
        core.awaited(state)
        assert all("left out" in each for each in check.faults(state)) or any(check.gaps(state))
        raise Refusal("")


def test_the_pages_write_join_and_read_and_only_one_shows_the_key(tablet, tmp_path):
    first = Visitor(create_app(tablet.folder)).open("/")
    key = first.go("tablets").follow("Show the key").text("#key")
    for path in ("tablets", "log", "settings", "pack"):
        text = first.go(path, None).response.text
        assert key[:4] + "-" not in text
        assert json.loads(bodies(tablet)[0])["changes"]["secret"] not in text
    worksite(tablet)
    with first.go("tablets").submit("Write a bundle").response as download:
        file = ("a.fieldapp", download.data)
    with closing(DataFolder(tmp_path / "new")) as folder:
        second = Visitor(create_app(folder)).open("/").follow("Join by bundle")
        assert second.submit("Join", file=file, key=key).text("#arrival") == "1 worksite"
        second.submit("Open the incident").go("tablets")
        assert second.submit("Read this bundle", file=file).text("#arrival") == "Nothing new"
        cut = second.go("tablets").refused("Read this bundle", file=("a", file[1][:-9]))
        assert "cut short" in cut[""]
    assert list(tmp_path.glob("*/*.part")) == []
