"""What goes wrong with a disk or a file, in words."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fieldapp.journal.failures import FULL, cause_of
from fieldapp.language import N_, _
from fieldapp.refusal import StorageFailure

ABSENT = N_("the folder is not there, or its USB key is unplugged")
_CAUSES = {
    errno.ENOSPC: FULL,
    errno.EDQUOT: FULL,
    errno.EFBIG: N_("the file is too large for this disk"),
    errno.EROFS: N_("the folder is read-only"),
    errno.EACCES: N_("the folder is read-only"),
    errno.EPERM: N_("the folder is read-only"),
    errno.ENOENT: ABSENT,
    errno.ENOTDIR: ABSENT,
    errno.ENODEV: ABSENT,
}


class NotCopied(Exception):
    """Worded only when shown, since the thread that copies has no reader and no language."""

    def __init__(self, path: Path, cause: str) -> None:
        super().__init__(path, cause)
        self.path, self.cause = path, cause

    @property
    def message(self) -> str:
        cause = _(self.cause.replace("%", "%%"))
        return _("No copy could be made in %(path)s: %(cause)s.", path=self.path, cause=cause)


@contextmanager
def copying_to(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error, StorageFailure) as error:
        raise NotCopied(path, cause(error)) from error


@contextmanager
def refusing(path: Path) -> Iterator[None]:
    """For a copy that a person is waiting for."""
    try:
        with copying_to(path):
            yield
    except NotCopied as failure:
        raise StorageFailure(failure.message) from failure


def cause(error: BaseException) -> str:
    if isinstance(error, StorageFailure):
        error = error.__cause__ or error
    if isinstance(error, OSError):
        return _CAUSES.get(error.errno or 0, error.strerror or str(error))
    return cause_of(error) if isinstance(error, sqlite3.Error) else str(error)
