"""A store that many threads share, and whose file can be removed from under them."""

import time
from pathlib import Path

from sqlite_utils import Database

from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.refusal import NotFound, Refusal

_TRIES = 10


def deleted() -> NotFound:
    return NotFound(_("This incident was deleted from this tablet."))


class RemovableStore(Store):
    _gone = False

    def remove(self) -> None:
        """Windows cannot remove an open file, so this waits until nobody is using it."""
        with self.released():
            _unlink(self.path)
            self._gone = True
        for ending in ("-wal", "-shm"):
            Path(f"{self.path}{ending}").unlink(missing_ok=True)

    def _connect(self) -> Database:
        if self._gone:  # SQLite would make an empty file
            raise deleted()
        return super()._connect()


def _unlink(path: Path) -> None:
    """An antivirus or an indexer may hold it for a moment."""
    for _try in range(_TRIES):
        try:
            return path.unlink(missing_ok=True)
        except PermissionError:
            time.sleep(0.1)
    raise Refusal(
        _("Its file is in use or protected, so nothing was deleted. Close what uses it, and retry.")
    )
