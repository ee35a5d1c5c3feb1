"""A disk that fills midway: one message, nothing half done, and it works once there is room."""

import pytest

from faults import children
from faults.effort import LONG
from fieldapp.sync import bundle_writing, keys
from support.command import Command
from support.features import load, point, text_of
from support.scene import bodies

ROOMS = range(0, 200_000, 20_000) if LONG else [100_000]
SURVEY = text_of(*(point(3 + n / 1000, address=f"{n} rue Haute") for n in range(100)))


def refused_for_room(data, *words, rooms=ROOMS):
    for room in rooms:
        said = children.capped(children.refused, data, *words, file_size=room)
        assert "disk is full" in said or "too large" in said, said
    assert not list(data.parent.rglob("*.part*"))


def test_saves_stop_with_a_message_and_those_before_it_are_kept(tablet):
    tablet.folder.close()
    saved, message = children.capped(
        children.save_until_refused, tablet.folder.path, file_size=10**6
    )
    assert saved and "the disk is full" in message
    children.save(tablet.store, "later")
    found = tablet.ask(lambda state: state.find("worksite"))
    assert {it["address"]: it["trapped"] for it in found} == dict.fromkeys([*saved, "later"], 2)
    Command(tablet.folder.path)("check")


def test_an_import_adds_nothing(tablet, tmp_path):
    (file := tmp_path / "survey.geojson").write_text(SURVEY)
    command, before = Command(tablet.folder.path), bodies(tablet)
    tablet.folder.close()
    refused_for_room(command.data, "import", file, "--as", "worksites")
    assert bodies(tablet) == before
    assert command("import", file, "--as", "worksites").stdout == "100 worksites added.\n"
    command("check")


@pytest.mark.parametrize("joining", [False, True])
def test_a_bundle_is_neither_written_nor_read_by_half(tablet, tmp_path, joining):
    usb, key = tmp_path / "usb.fieldapp", keys.show(keys.of(tablet.store))
    other = Command(tmp_path / "other")
    if not joining:
        bundle_writing.write(tablet.store, usb)
        other("bundle", "read", usb, "--key", key)
    load(tablet, SURVEY)
    bundle_writing.write(tablet.store, usb)
    whole = usb.read_bytes()
    refused_for_room(tablet.folder.path, "bundle", "write", usb, rooms=[len(whole) // 2])
    assert usb.read_bytes() == whole
    refused_for_room(other.data, "bundle", "read", usb, "--key", key)
    assert other("bundle", "read", usb, "--key", key).stdout.startswith("100 worksites")
    other("check")
