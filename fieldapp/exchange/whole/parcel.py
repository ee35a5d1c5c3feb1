"""A file too large for memory, waiting on disk to be handed over."""

import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO

from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import StorageFailure

_CHUNK = 2**20


class Parcel:
    """It may hold victims' names, so the system removes it by itself, even after a crash.

    It lasts for as long as someone holds it or is reading it.
    """

    def __init__(self, folder: DataFolder, fill: Callable[[IO[bytes]], None]) -> None:
        self._lock = threading.Lock()
        try:
            # Not in the system's temporary folder, which may be memory.
            self._file = tempfile.TemporaryFile(dir=folder.path)  # noqa: SIM115
            self._fill(fill)
        except OSError as error:
            raise StorageFailure(
                _("The ZIP could not be written: %(cause)s.", cause=error.strerror or error)
            ) from error
        self.size = self._file.tell()

    def _fill(self, fill: Callable[[IO[bytes]], None]) -> None:
        discard = weakref.finalize(self, _close, self._file)
        try:
            fill(self._file)
            self._file.flush()
        except BaseException:
            discard()
            raise

    def chunks(self) -> Iterator[bytes]:
        """Several people may read at once."""
        for start in range(0, self.size, _CHUNK):
            with self._lock:
                self._file.seek(start)
                chunk = self._file.read(_CHUNK)
            yield chunk


def _close(file: IO[bytes]) -> None:
    with suppress(OSError):  # on a full disk, closing tries the last write again
        file.close()
