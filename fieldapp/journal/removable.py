"""A store that many threads share, and whose file can be removed from under them."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fieldapp.journal.state import State
from fieldapp.journal.store import Clock, Store
from fieldapp.language import _
from fieldapp.refusal import NotFound, Refusal

_WAIT_SECONDS = 10
_TRIES = 10


def deleted() -> NotFound:
    return NotFound(_("This incident was deleted from this tablet."))


class RemovableStore(Store):
    def __init__(self, path: Path, device: str, clock: Clock) -> None:
        self._users = 0
        self._gone = False
        self._quiet = threading.Condition()
        super().__init__(path, device, clock)

    @contextmanager
    def reading(self) -> Iterator[State]:
        with self._in_use(), super().reading() as state:
            yield state

    @contextmanager
    def writing(self) -> Iterator[State]:
        with self._in_use(), super().writing() as state:
            yield state

    def remove(self) -> None:
        """Windows cannot remove an open file, so this waits until nobody is using it."""
        with self._quiet:
            if not self._quiet.wait_for(lambda: not self._users, _WAIT_SECONDS):
                raise _busy()
            self.close()
            _unlink(self.path)
            self._gone = True  # or the next connection would make an empty file
        for ending in ("-wal", "-shm"):
            Path(f"{self.path}{ending}").unlink(missing_ok=True)

    @contextmanager
    def _in_use(self) -> Iterator[None]:
        with self._quiet:
            if self._gone:
                raise deleted()
            self._users += 1
        try:
            yield
        finally:
            with self._quiet:
                self._users -= 1
                self._quiet.notify_all()


def _unlink(path: Path) -> None:
    """An antivirus or an indexer may hold it for a moment."""
    for _try in range(_TRIES):
        try:
            return path.unlink(missing_ok=True)
        except PermissionError:
            time.sleep(0.1)
    raise _busy()


def _busy() -> Refusal:
    return Refusal(
        _("Its file is in use or protected, so nothing was deleted. Close what uses it, and retry.")
    )
