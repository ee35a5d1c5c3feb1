"""The data folder: one file per incident, this device's id, and which incident is current."""

import errno
import os
import re
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from fieldapp.journal.removable import RemovableStore, deleted
from fieldapp.journal.store import Clock, Store
from fieldapp.journal.transaction import new_key
from fieldapp.language import _
from fieldapp.refusal import NotFound, StorageFailure

_INCIDENT_ID = re.compile("[0-9a-f]{32}")


class DataFolder:
    def __init__(self, path: Path, clock: Clock = time.time) -> None:
        self.path = path
        self.clock = clock
        self._stores: dict[str, RemovableStore] = {}
        self._lock = threading.RLock()
        with self.in_use():
            (path / "incidents").mkdir(parents=True, exist_ok=True, mode=0o700)
            self.device = self._identity()

    def incident_ids(self) -> list[str]:
        names = (path.stem for path in (self.path / "incidents").glob("*.sqlite"))
        return sorted(filter(_INCIDENT_ID.fullmatch, names))

    def open(self, incident_id: str) -> Store:
        if store := self._stores.get(incident_id):
            return store
        with self._lock:
            if incident_id not in self.incident_ids():
                if _INCIDENT_ID.fullmatch(incident_id) and self._trace(incident_id).exists():
                    raise deleted()
                raise NotFound(_("There is no such incident on this tablet."))
            if incident_id not in self._stores:
                path = self._file(incident_id)
                self._stores[incident_id] = RemovableStore(path, self.device, self.clock)
            return self._stores[incident_id]

    def create(
        self, incident_id: str, fill: Callable[[Store], object], *, current: bool = True
    ) -> Store:
        """Make an incident, by default the current one. Its file appears only once it is filled."""
        with self._lock, self.in_use():
            if incident_id not in self.incident_ids():
                draft = self._file(new_key()).with_suffix(".part")
                try:
                    with closing(Store(draft, self.device, self.clock)) as store:
                        fill(store)
                    # On a full disk, closing leaves the last writes behind in the WAL, silently.
                    if draft.with_suffix(".part-wal").exists():
                        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
                    draft.replace(self._file(incident_id))
                finally:
                    for leftover in draft.parent.glob(f"{draft.name}*"):
                        leftover.unlink()
            if current:
                self.make_current(incident_id)
            return self.open(incident_id)

    def delete(self, incident_id: str) -> None:
        """Remove its files, or refuse and leave it whole. The caller must not be reading it."""
        self.open(incident_id)
        with self._lock, self.in_use():
            if store := self._stores.get(incident_id):
                store.remove()
                del self._stores[incident_id]
                self._trace(incident_id).touch()

    @property
    def current(self) -> str | None:
        incident_id = self._read("current")
        return incident_id if incident_id in self.incident_ids() else None

    def make_current(self, incident_id: str) -> None:
        with self.in_use():
            self._write("current", incident_id)

    def close(self) -> None:
        for store in list(self._stores.values()):
            store.close()

    def _identity(self) -> str:
        """A copied folder is another tablet: its `device` is no longer the same file on disk."""
        device, born = self._read("device"), self._read("device-file")
        file = self.path / "device"
        if not device or born not in ("", str(file.stat().st_ino)):
            device, born = self._write("device", new_key()[:12]), ""
        if not born:
            self._write("device-file", str(file.stat().st_ino))
        return device

    def _file(self, incident_id: str) -> Path:
        return self.path / "incidents" / f"{incident_id}.sqlite"

    def _trace(self, incident_id: str) -> Path:
        """An empty file, so that a page left open can be told what became of its incident."""
        return self._file(incident_id).with_suffix(".deleted")

    def _read(self, name: str) -> str:
        path = self.path / name
        return path.read_text("utf-8", "replace").strip() if path.exists() else ""

    def _write(self, name: str, text: str) -> str:
        draft = self.path / f"{name}.{new_key()}.part"
        try:
            draft.write_text(text, "utf-8")
            draft.replace(self.path / name)
        finally:
            draft.unlink(missing_ok=True)
        return text

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Around work on its files, so that a failing disk gives a clear message."""
        try:
            yield
        except OSError as error:
            raise StorageFailure(
                _(
                    "The data folder %(path)s cannot be used: %(cause)s.",
                    path=self.path,
                    cause=error.strerror,
                )
            ) from error
