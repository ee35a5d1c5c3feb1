"""Making the automatic copies, and knowing how that is going."""

import re
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fieldapp.backups import places, rotation
from fieldapp.backups.places import Place
from fieldapp.backups.trouble import NotCopied, copying_to
from fieldapp.backups.writing import copy
from fieldapp.journal.folder import DataFolder
from fieldapp.refusal import NotFound

EVERY_SECONDS = 120
lock = threading.RLock()  # one copy, restore or removal at a time; saves never take it
# In memory, because a full disk could not record that it is full.
_failures: dict[Path, dict[str, NotCopied]] = {}


def failures(folder: DataFolder) -> dict[str, NotCopied]:
    """What went wrong in the last round, by place."""
    return _failures.get(folder.path, {})


def last_copy(folder: DataFolder, incident_id: str) -> int | None:
    """When this incident was last copied on the tablet. It never waits on a USB key."""
    held = rotation.copies(places.tablet(folder), incident_id, folder.device)
    return held[0].at if held else None


def copy_changed(folder: DataFolder) -> None:
    """One round. A failure with one place or one incident does not stop the others."""
    with lock:
        failed: dict[str, NotCopied] = {}
        for place in places.in_use(folder):
            for incident_id in folder.incident_ids():
                try:
                    with copying_to(place.path), suppress(NotFound):
                        _copy_if_changed(folder, place, incident_id)
                except NotCopied as failure:
                    failed.setdefault(place.id, NotCopied(failure.path, failure.cause))
        _failures[folder.path] = failed


@contextmanager
def running(folder: DataFolder) -> Iterator[None]:
    """Copy at the start, every two minutes, and at the end."""
    stop = threading.Event()

    def rounds() -> None:
        _round(folder)
        while not stop.wait(EVERY_SECONDS):
            _round(folder)

    threading.Thread(target=rounds, name="backups", daemon=True).start()
    try:
        yield
    finally:
        stop.set()
        with suppress(KeyboardInterrupt):
            _round(folder)


def forget(folder: DataFolder, incident_id: str) -> list[Path]:
    """Remove an incident's automatic copies and set-aside files; return where some may remain.

    Call it after deleting the incident, or the next round copies it again.
    """
    if not re.fullmatch("[0-9a-f]{32}", incident_id):
        raise ValueError(incident_id)
    with lock:
        everywhere = [*places.ever_used(folder), Place("tablet", folder.path / "damaged")]
        return [each.path for each in everywhere if not _remove(folder, each, incident_id)]


def _remove(folder: DataFolder, place: Place, incident_id: str) -> bool:
    if place.id != "tablet" and not place.is_there(folder):
        return False
    try:
        with suppress(FileNotFoundError):
            shutil.rmtree(place.path / incident_id)
    except OSError:
        return False
    return True


def _round(folder: DataFolder) -> None:
    try:
        _sweep(folder)
        copy_changed(folder)
    except Exception as error:  # the thread must live on, and people must be told
        _failures[folder.path] = {"tablet": NotCopied(folder.path, type(error).__name__)}


def _sweep(folder: DataFolder) -> None:
    """An upload or a download cut short by a crash would otherwise keep its names for good."""
    with suppress(OSError):
        for part in folder.path.glob("[0-9a-f]" * 32 + ".part*"):
            if time.time() - part.stat().st_mtime > 3600:
                part.unlink()


def _copy_if_changed(folder: DataFolder, place: Place, incident_id: str) -> None:
    place.prepare(folder)
    store, directory = folder.open(incident_id), place.path / incident_id
    earlier = rotation.copies(place, incident_id, folder.device)
    with store.reading() as state:
        if not state.version or (earlier and earlier[0].mark == rotation.mark(state)):
            return
        directory.mkdir(0o700, exist_ok=True)
        for abandoned in directory.glob("*.part*"):
            abandoned.unlink(missing_ok=True)
        name = rotation.next_name(earlier, state, store.now(), folder.device)
        copy(state, store.path, directory / name)
    rotation.thin(rotation.copies(place, incident_id, folder.device))
