"""Reading a bundle: all of it is verified before any of it is taken."""

import json
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.operations import tablets
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_format, core, keys, vetting
from fieldapp.sync.bundle_format import BLOB, ENTRIES, MANIFEST, Frame, Header
from fieldapp.sync.bundle_manifest import Manifest, remember

Frames = Callable[[], Iterator[Frame]]


class Read(NamedTuple):
    incident_id: str
    arrival: core.Arrival
    awaited: int  # attachments that have still not come


def read(
    folder: DataFolder, path: Path, into: Store | None = None, key: bytes | None = None
) -> Read:
    """Into that incident; or, given a key, into the bundle's own, joining it if need be."""
    if not path.is_file():
        raise Refusal(_("There is no file at %(path)s.", path=path))
    if path.stat().st_size > bundle_format.FILE_LIMIT:
        raise Refusal(_("A bundle holds at most 4 GB. Write it without photos."))
    with path.open("rb") as file:
        header = bundle_format.read_header(file)
        store, key = _destination(folder, header, into, key)
        frames = partial(bundle_format.unpack, file, header, key)
        manifest = _verified(frames, limit(folder))
        _refuse_if_behind(store, manifest)
        if store:
            arrival = core.take(store, _bodies(frames), _blobs(frames))
        else:
            store, arrival = core.arrive(
                folder, header.incident_id, _bodies(frames), _blobs(frames)
            )
            tablets.enrol(store)
    core.hear(store, manifest.heard)
    if manifest.device != folder.device:
        remember(store, manifest)
    with store.reading() as state:
        return Read(store.path.stem, arrival, len(core.awaited(state)))


def limit(folder: DataFolder) -> int:
    """Bytes. There must be room for the upload, the write-ahead log and the incident."""
    return min(2 * bundle_format.FILE_LIMIT, shutil.disk_usage(folder.path).free // 3)


def _destination(
    folder: DataFolder, header: Header, into: Store | None, key: bytes | None
) -> tuple[Store | None, bytes]:
    if into and _id_of(into) != header.incident_id:
        raise Refusal(_("This bundle belongs to another incident. To join that one, give its key."))
    if not into and header.incident_id in folder.incident_ids():
        into = folder.open(header.incident_id)
    key = key or (keys.of(into) if into else None)
    if key is None:
        raise Refusal(_("This incident is new to this tablet. Give its key to join it."), "key")
    if not header.fits(key) or (into and keys.of(into) != key):
        raise Refusal(_("This key is not the one that the bundle was written with."), "key")
    return into, key


def _id_of(store: Store) -> str:
    with store.reading() as state:
        return str(state.incident["id"])


def _verified(frames: Frames, room: int) -> Manifest:
    """A first pass, which holds no lock: saves go on while a slow USB key is read."""
    each = frames()
    kind, content = next(each, (b"", b""))
    if kind != MANIFEST:
        raise bundle_format.altered()
    manifest, allowed = Manifest.read(content), {ENTRIES, BLOB}
    for kind, content in each:
        if kind not in allowed:
            raise bundle_format.altered()
        allowed = {kind, BLOB}
        room -= len(content)
        if room < 0:
            raise Refusal(_("This bundle is too large for the room on this tablet."))
    return manifest


def _refuse_if_behind(store: Store | None, manifest: Manifest) -> None:
    """Its entries alone could show a rescue without the victims counted before it."""
    have: dict[str, int] = {}
    if store:
        with store.reading() as state:
            have = core.have(state)
    if any(have.get(writer, 0) < seq for writer, seq in manifest.base.items()):
        raise Refusal(
            _(
                "This bundle is partial, and this tablet lacks what comes before it."
                " Ask for a whole bundle."
            )
        )


def _bodies(frames: Frames) -> Iterator[str]:
    for kind, content in takewhile(lambda frame: frame[0] != BLOB, frames()):
        if kind == ENTRIES:
            try:
                bodies = json.loads(content)
            except vetting.ODD as error:
                raise bundle_format.altered() from error
            if not isinstance(bodies, list):
                raise bundle_format.altered()
            yield from bodies


def _blobs(frames: Frames) -> Iterator[bytes]:
    yield from (content for kind, content in frames() if kind == BLOB)
