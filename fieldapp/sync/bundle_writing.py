"""Writing a bundle, a frame at a time."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from fieldapp.backups import trouble, writing
from fieldapp.journal.entry import canonical
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.operations import tablets
from fieldapp.refusal import Refusal
from fieldapp.sync import bundle_format, core, keys
from fieldapp.sync.bundle_format import BLOB, ENTRIES, MANIFEST, Frame
from fieldapp.sync.bundle_manifest import Manifest, reported

_HASH = re.compile('(?<!"previous":)"([0-9a-f]{64})"')


def write(store: Store, path: Path, *, for_device: str | None = None, photos: bool = True) -> None:
    """The whole incident, or what one tablet lacks. The file gets its name only once whole."""
    with trouble.refusing(path):
        target = Path(os.path.realpath(path))
        if target.parent == store.path.resolve().parent:
            raise Refusal(_("%(path)s is among the incident files. Write elsewhere.", path=path))
        if target.exists() and not target.is_file():
            raise Refusal(_("%(path)s is not an ordinary file. Give a file name.", path=path))
        tablets.enrol(store)
        heard = tablets.heard(store)  # first, so that it claims no more than the entries hold
        with store.reading() as state, writing.draft(target.parent) as part:
            other = _known(state, for_device) if for_device else None
            have = core.have(state)
            base = (
                {w: min(seq, have[w]) for w, seq in other.have.items() if w in have}
                if other
                else {}
            )
            manifest = Manifest(store.device, store.now(), have, core.awaited(state), base, heard)
            frames = _frames(state, manifest, other, photos=photos)
            _save(part, bundle_format.pack(keys.held(state), state.incident["id"], frames))
            writing.settle(part, target)


def _known(state: State, device: str) -> Manifest:
    if found := reported(state).get(device):
        return found
    raise Refusal(_("No bundle from that tablet was read here. Write a whole bundle for it."))


def _frames(
    state: State, manifest: Manifest, other: Manifest | None, *, photos: bool
) -> Iterator[Frame]:
    yield MANIFEST, manifest.pack()
    wanted = set(other.awaited if other else ())
    for batch in core.batches(core.lacking(state, other.have if other else {})):
        if other:  # by their look, so that kinds unknown here keep their attachments
            wanted.update(found for body in batch for found in _HASH.findall(body))
        yield ENTRIES, canonical(batch).encode()
    held = {each for (each,) in state.rows("SELECT hash FROM blobs")}
    chosen, pictures = held & wanted if other else held, core.photos(state)
    for content_hash in (*sorted(chosen - pictures), *sorted(chosen & pictures if photos else ())):
        yield BLOB, state.blob(content_hash) or b""


def _save(path: Path, chunks: Iterator[bytes]) -> None:
    with path.open("wb") as file:
        for chunk in chunks:
            file.write(chunk)
            if file.tell() > bundle_format.FILE_LIMIT:
                raise Refusal(_("A bundle holds at most 4 GB. Write it without photos."))
