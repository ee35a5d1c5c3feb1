"""One consistent copy of an incident, which gets its name only once it is verified."""

import os
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from sqlite_utils import Database

from fieldapp.backups.trouble import NotCopied, refusing
from fieldapp.journal import check
from fieldapp.journal.failures import FULL
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import new_key
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

RESERVE = 64 * 2**20  # bytes that a copy leaves free on the incident's own disk, for saves


def write(store: Store, path: Path) -> None:
    """Copy the incident to `path`. A file already there stays until the copy is known good."""
    with refusing(path):
        if Path(os.path.realpath(path)).parent == store.path.resolve().parent:
            raise Refusal(_("%(path)s is among the incident files. Write elsewhere.", path=path))
        if path.exists() and not path.is_file():
            raise Refusal(_("%(path)s is not an ordinary file. Give a file name.", path=path))
        with store.reading() as state:
            copy(state, store.path, Path(os.path.realpath(path)))


def copy(state: State, source: Path, path: Path) -> None:
    """A reader's view stands still while saves go on, so no lock is taken."""
    size = state.value("PRAGMA page_count") * state.value("PRAGMA page_size")
    reserve = RESERVE if same_disk(source, path.parent) else 0
    if shutil.disk_usage(path.parent).free < size + reserve:
        raise NotCopied(path.parent, FULL)
    with draft(path.parent) as part:
        with closing(sqlite3.connect(part, isolation_level=None)) as target:
            state.db.conn.backup(target)
            target.execute("PRAGMA journal_mode = DELETE")
        with closing(sqlite3.connect(part)) as written:
            if next(check.damage(State(Database(written, execute_plugins=False))), None):
                raise NotCopied(path.parent, N_("the incident’s file or its copy is damaged"))
        settle(part, path)


@contextmanager
def draft(directory: Path) -> Iterator[Path]:
    """An empty file that only its owner can read, gone afterwards unless it was renamed."""
    path = directory / f"{new_key()}.part"
    path.touch(0o600, exist_ok=False)
    try:
        yield path
    finally:
        for ending in ("", "-wal", "-shm", "-journal"):
            with suppress(OSError):
                Path(f"{path}{ending}").unlink()


def settle(part: Path, path: Path) -> None:
    """Rename, in a way that survives a power cut or a key pulled just after."""
    with part.open("r+b") as file:
        os.fsync(file.fileno())
    part.replace(path)
    with suppress(OSError):  # Windows cannot open a folder
        descriptor = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def same_disk(one: Path, other: Path) -> bool:
    return one.stat().st_dev == other.stat().st_dev
