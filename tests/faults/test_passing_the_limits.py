"""Input just past a limit that the manual states is refused by name, under the children's caps."""

import gzip
import io
import json
import sqlite3
import zlib
from contextlib import closing
from functools import lru_cache

import pytest

from faults import children, oversized
from faults.effort import ONLY_LONG
from faults.oversized import MB, ring
from fieldapp.doctrine import signatures, sketch, tracing
from fieldapp.doctrine.quebec.lines import read_line
from fieldapp.drawing import photos
from fieldapp.journal.entry import digest
from fieldapp.sync import bundle_format, bundle_writing, keys, link_wire
from support.command import Command
from support.ranges import RangeServer
from support.scene import bodies, worksite

LABEL = {"type": "text", "colour": "red", "points": [[0, 9]], "size": 80, "angle": 0, "z": 1}


@pytest.mark.parametrize(
    ("reader", "make", "limit"),
    [
        (photos.read, lambda: [bytes(30 * MB + 1)], "30 MB"),
        (photos.read, lambda: [oversized.picture(9000, 8889)], "80 million"),
        (signatures.strokes, lambda: ["1,1 " * 2001], "too long"),
        (sketch.checked, lambda: [{f"{n:08}": None for n in range(1001)}], "1000 shapes"),
        (sketch.checked, lambda: [{"1" * 8: LABEL | {"text": "a" * 81}}], "80 characters"),
        (sketch.read_shape, lambda: ["[" * 2 * MB], "not valid"),
        (tracing.read, lambda: [json.dumps(ring(301)), "Polygon"], "300"),
        (read_line, lambda: ["1 " * MB], "500"),
    ],
)
def test_what_is_typed_drawn_or_photographed(reader, make, limit):
    assert limit in children.capped(reader, *make())


def test_a_bundle_over_4_gb_and_a_position_over_2000_characters(tablet, tmp_path):
    with (tmp_path / "usb").open("wb") as file:
        file.truncate(4 * 2**30)  # a hole, which takes no room
    data = tablet.folder.path
    assert "4 GB" in children.capped(children.refused, data, "bundle", "read", tmp_path / "usb")
    assert "2000" in children.capped(children.refused, data, "position", "4 " * MB)


@pytest.mark.parametrize(
    "make",
    [lambda: oversized.picture(4097, 1), lambda: gzip.compress(bytes(16 * MB + 1), 1)],
)
def test_a_tile_of_a_basemap(tablet, tmp_path, make):
    path = oversized.mbtiles(tmp_path / "a.mbtiles", make())
    said = children.capped(children.refused, tablet.folder.path, "basemap", "add", path)
    assert "16 MB or 4096 pixels" in said


@pytest.mark.parametrize(("zoom", "size", "limit"), [(9, 1, "250000"), (4, 8 * MB, "2000 MB")])
def test_a_basemap_to_download(tablet, zoom, size, limit):
    with RangeServer(oversized.Planet(zoom, size)) as server:
        words = "basemap", "fetch", server.url, "--bbox=-180,-85,180,85"
        assert limit in children.capped(children.refused, tablet.folder.path, *words)
        assert sum(end - start for start, end in server.asked) < MB


@ONLY_LONG
def test_a_value_in_a_backup(tablet, tmp_path):
    command, before = Command(tablet.folder.path), bodies(tablet)
    command("backup", tmp_path / "copy.sqlite")
    with closing(sqlite3.connect(tmp_path / "copy.sqlite")) as db, db:
        content = bytes(128 * MB + 1)
        db.execute("INSERT INTO blobs VALUES (?, ?)", [digest(content), content])
    said = children.capped(children.refused, command.data, "restore", tmp_path / "copy.sqlite")
    assert ("too big" in said, bodies(tablet)) == (True, before)


@pytest.mark.parametrize(
    ("frames", "limit"),
    [
        (lambda: [(b"E", json.dumps(["a" * (8 * MB + 1)]).encode())], "8192 kB"),
        (lambda: [(b"B", bytes(64 * MB + 1))], "65536 kB"),
        pytest.param(
            lambda: [(b"B", bytes(64 * MB))] * 21, "too large for the room", marks=ONLY_LONG
        ),
    ],
)
def test_what_a_bundle_holds(tablet, tmp_path, monkeypatch, frames, limit):
    key, before, usb = keys.of(tablet.store), bodies(tablet), tmp_path / "usb"
    bundle_writing.write(tablet.store, usb)
    with usb.open("rb") as file:
        manifest = next(bundle_format.unpack(file, bundle_format.read_header(file), key))
    monkeypatch.setattr(keys, "LIMIT", 2**30)  # only here: the child keeps the real one
    monkeypatch.setattr(keys.zlib, "compress", lru_cache(2)(keys.zlib.compress))
    usb.write_bytes(b"".join(bundle_format.pack(key, tablet.folder.current, [manifest, *frames()])))
    words = tablet.folder.path, "bundle", "read", usb
    assert limit in children.capped(children.refused_with_room, 3 * 20 * 64 * MB, *words)
    assert bodies(tablet)[: len(before)] == before
    assert not tablet.ask(lambda state: state.rows("SELECT hash FROM blobs"))


@pytest.mark.parametrize("megabytes", [64, pytest.param(1200, marks=ONLY_LONG)])
def test_a_link_message_once_unpacked(megabytes):
    packer = zlib.compressobj(1)
    content = b"".join(map(packer.compress, [b'{"a":"', *[b"a" * MB] * megabytes, b'"}']))
    assert "not understood" in children.capped(link_wire.unpack, content + packer.flush())


def test_what_a_page_sends(tablet):
    here = f"/i/{tablet.folder.current}"
    album, before = f"{here}/worksites/{worksite(tablet)}/photos", bodies(tablet)

    def typed(**fields):
        return {"data": {"_key": "1" * 32} | fields}

    def announced(size):
        """Only the length is sent, and it must be enough."""
        headers = {"CONTENT_LENGTH": str(size), "CONTENT_TYPE": "multipart/form-data; boundary=a"}
        return {"environ_overrides": headers}

    rows = {f"links.{n}.station": "a" for n in range(201)}
    cases = [
        (f"{here}/worksites/new", typed(address="a" * 201), 422, "limit is 200"),
        (f"{here}/log/new", typed(text="a" * 4001), 422, "limit is 4000"),
        (f"{here}/teams/new", typed(name="a", strength="10000"), 422, "whole number from 0 to"),
        (f"{here}/documents/sd-radio-plan/edit", typed(**rows), 422, "200 rows"),
        (f"{here}/log/new", typed(text="a" * 2 * MB), 413, "2 MB"),
        (album, typed(photo=[(io.BytesIO(b"a"), "a.jpg") for _ in range(21)]), 422, "20 photos"),
        (album, announced(121 * MB), 413, "120 MB"),
        (f"{here}/files/import", announced(28 * MB), 413, "too large"),
        ("/basemaps", announced(16 * 2**30 + 1), 413, "too large"),
        ("/backups/restore", announced(16 * 2**30 + 1), 413, "too large"),
    ]
    answers = children.capped(children.answered, tablet.folder.path, *(it[:2] for it in cases))
    for (path, _options, status, limit), (given, said) in zip(cases, answers, strict=True):
        assert (given, limit in said) == (status, True), (path, said)
    assert bodies(tablet) == before


def test_a_form_definition(tablet):
    (tablet.folder.path / "forms" / "sd").mkdir(parents=True)
    (tablet.folder.path / "forms" / "sd" / "own.toml").write_text("#" * 200_001)
    assert "200 kB" in children.capped(children.shown, tablet.folder.path, "documents")
