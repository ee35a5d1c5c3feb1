"""The basemaps of a data folder. Each is a file named by its hash, with a description beside it."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, replace
from pathlib import Path
from time import time

from fieldapp.journal.folder import DataFolder
from fieldapp.journal.transaction import new_key
from fieldapp.language import _
from fieldapp.maps.basemaps.basemap import Basemap, examine
from fieldapp.refusal import NotFound, Refusal

RESERVE = 200 * 2**20  # bytes that a basemap must leave free for the incidents
_ABANDONED = 3600  # seconds


def listing(folder: DataFolder) -> list[Basemap]:
    found = filter(None, map(_load, _shelf(folder).glob("*.json")))
    return sorted(found, key=lambda basemap: (basemap.name.casefold(), basemap.id))


def find(folder: DataFolder, basemap_id: str) -> Basemap:
    plausible = basemap_id.isalnum() and len(basemap_id) == 12
    if plausible and (found := _load(_shelf(folder) / f"{basemap_id}.json")):
        return found
    raise NotFound(_("There is no such basemap on this tablet."))


def active(folder: DataFolder) -> Basemap | None:
    try:
        return find(folder, (_shelf(folder) / "active").read_text("utf-8", "replace"))
    except (OSError, NotFound):
        return None


def choose(folder: DataFolder, basemap_id: str | None) -> None:
    _write(folder, "active", find(folder, basemap_id).id if basemap_id else "")


def add(folder: DataFolder, path: Path | str, name: str | None = None) -> Basemap:
    """Check a file, copy it in and make it the active basemap. The original is left alone."""
    path = Path(path)
    basemap = examine(path, name or path.name)
    with draft(folder, basemap.size) as copy:
        shutil.copyfile(path, copy)
        return _keep(folder, replace(basemap, path=copy))


def adopt(folder: DataFolder, path: Path, name: str) -> Basemap:
    """As `add`, for a `draft` that has been filled: it is moved, not copied."""
    return _keep(folder, examine(path, name))


def remove(folder: DataFolder, basemap_id: str) -> None:
    basemap = find(folder, basemap_id)
    with folder.in_use():
        basemap.path.unlink(missing_ok=True)
        basemap.path.with_suffix(".json").unlink(missing_ok=True)


def room(folder: DataFolder) -> int:
    """Bytes that new basemaps may take."""
    with folder.in_use():
        _sweep(_shelf(folder))
        return max(0, shutil.disk_usage(folder.path).free - RESERVE)


@contextmanager
def draft(folder: DataFolder, size: int = 0) -> Iterator[Path]:
    """Where to write a file of `size` bytes. Whatever is left there afterwards is deleted."""
    path = _shelf(folder) / f"{new_key()}.draft"
    with folder.in_use():
        path.parent.mkdir(exist_ok=True, mode=0o700)
        if size:
            _check_room(folder, size)
        try:
            yield path
        finally:
            path.unlink(missing_ok=True)


def _keep(folder: DataFolder, basemap: Basemap) -> Basemap:
    with basemap.path.open("r+b") as file:
        basemap_id = hashlib.file_digest(file, "sha256").hexdigest()[:12]
        os.fsync(file.fileno())
    basemap.path.replace(_shelf(folder) / f"{basemap_id}.{basemap.format}")
    facts = {key: value for key, value in asdict(basemap).items() if key != "path"}
    _write(folder, f"{basemap_id}.json", json.dumps(facts))
    choose(folder, basemap_id)
    return find(folder, basemap_id)


def _load(description: Path) -> Basemap | None:
    """A basemap that was lost or spoilt is left out: the map must open without it."""
    try:
        facts = json.loads(description.read_bytes())
        facts |= {"bounds": tuple(facts["bounds"]), "layers": tuple(facts["layers"])}
        basemap = Basemap(description.with_suffix(f".{facts['format']}"), **facts)
        return basemap if basemap.path.is_file() else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _check_room(folder: DataFolder, size: int) -> None:
    if size > (spare := room(folder)):
        raise Refusal(
            _(
                "This basemap needs %(size)s MB, and the tablet has only %(room)s MB to spare.",
                size=-(-size // 2**20),
                room=spare // 2**20,
            )
        )


def _sweep(shelf: Path) -> None:
    """Free the room taken by copies that a power cut interrupted."""
    for path in shelf.glob("*.draft"):
        with suppress(OSError):
            if time() - path.stat().st_mtime > _ABANDONED:
                path.unlink()


def _shelf(folder: DataFolder) -> Path:
    return folder.path / "basemaps"


def _write(folder: DataFolder, name: str, text: str) -> None:
    with draft(folder) as path:
        path.write_text(text, "utf-8")
        path.replace(_shelf(folder) / name)
