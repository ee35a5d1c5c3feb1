"""Restoring: the union of a verified backup with what the tablet already holds."""

import errno
import sqlite3
from collections.abc import Iterator
from contextlib import (
    AbstractContextManager,
    ExitStack,
    closing,
    contextmanager,
    nullcontext,
    suppress,
)
from dataclasses import dataclass, replace
from pathlib import Path

from fieldapp.backups import keeper, salvage, source
from fieldapp.backups.trouble import cause
from fieldapp.backups.writing import draft, settle
from fieldapp.journal import check, streets
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import new_key
from fieldapp.language import _
from fieldapp.refusal import Refusal, StorageFailure

_BATCH = 2000


@dataclass(frozen=True)
class Restored:
    incident_id: str
    name: str
    entries: int  # that came in
    attachments: int
    kept: int  # entries that the tablet held and the backup did not
    incomplete: bool
    set_aside: Path | None = None

    def lines(self) -> list[str]:
        said = [
            _(
                "Restored “%(name)s”. Entries added: %(entries)s."
                " Attachments added: %(attachments)s.",
                **vars(self),
            )
            if self.entries or self.attachments
            else _("“%(name)s” already holds everything in this backup.", name=self.name)
        ]
        if self.kept:
            said.append(_("Entries kept that the backup did not have: %(num)s.", num=self.kept))
        if self.set_aside:
            said.append(
                _(
                    "The damaged file was set aside as %(path)s."
                    " What could be read of it was kept: check the end of the log.",
                    path=self.set_aside,
                )
            )
        if self.incomplete:
            said.append(
                _(
                    "Some entries are missing from the journal."
                    " Restore another copy too, and check the counts."
                )
            )
        return said


def restore(folder: DataFolder, path: Path, name: str | None = None) -> Restored:
    """`name` is what to call the file in messages. A refusal leaves the incident as it was."""
    name = name or str(path)
    with (
        keeper.lock,
        _or_nothing_restored(),
        source.verified(path, name) as (backup, incident_id),
        _or_nothing_restored(),
    ):
        live = folder.path / "incidents" / f"{incident_id}.sqlite"
        if not live.exists():
            return _create(folder, live, backup, name)
        if salvage.is_damaged(live):
            restored = _replace(folder, live, backup, name)
        else:
            restored = _unite(folder.open(incident_id), backup, name)
        if not folder.current:
            folder.make_current(incident_id)
        return restored


@contextmanager
def upload(folder: DataFolder) -> Iterator[Path]:
    """Somewhere to receive a file. A temporary folder may be held in memory, so not there."""
    with _or_nothing_restored(), draft(folder.path) as path:
        yield path


def _unite(store: Store, backup: State, name: str) -> Restored:
    with store.writing() as state:
        add, read = state.db.conn.executemany, backup.db.conn.execute
        blobs = add("INSERT OR IGNORE INTO blobs VALUES (?, ?)", read("SELECT * FROM blobs"))
        receipts = read("SELECT * FROM receipts WHERE json_valid(result)")
        add("INSERT OR IGNORE INTO receipts VALUES (?, ?, ?)", receipts)
        bodies, entries = read("SELECT body FROM journal ORDER BY clock"), 0
        try:
            while batch := bodies.fetchmany(_BATCH):
                entries += store.receive(body for (body,) in batch)
            streets.refresh(state)
            (incident,) = state.find("incident")
            title = incident["name"]
        except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as error:
            raise source.damaged(name, _("its entries make no sense")) from error
        kept = _count(state) - _count(backup)
        return Restored(
            incident["id"], title, entries, blobs.rowcount, kept, any(check.gaps(state))
        )


def _create(folder: DataFolder, live: Path, backup: State, name: str) -> Restored:
    with draft(live.parent) as part:
        with closing(Store(part, folder.device, folder.clock)) as fresh:
            restored = _unite(fresh, backup, name)
        _check_whole(part)
        settle(part, live)
    folder.make_current(live.stem)
    return restored


def _check_whole(part: Path) -> None:
    """Closing says nothing when it finds no room to move the write-ahead log into the file."""
    if Path(f"{part}-wal").exists():
        raise OSError(errno.ENOSPC, "")


def _replace(folder: DataFolder, live: Path, backup: State, name: str) -> Restored:
    """Build a whole new file first; only then move the damaged one out of the way."""
    with draft(live.parent) as part, ExitStack() as held:
        with closing(Store(part, folder.device, folder.clock)) as fresh:
            restored = _unite(fresh, backup, name)
            # From here no save can reach the damaged file, so none is left behind in it.
            held.enter_context(_released(folder, live.stem))
            if salvage.is_open_elsewhere(live):
                raise Refusal(
                    _(
                        "fieldapp is running on this incident."
                        " Restore from its Backups page, or stop it first."
                    )
                )
            with fresh.writing() as state:
                kept = fresh.receive(salvage.rescue(live, state))
                incomplete = any(check.gaps(state))
        _check_whole(part)
        aside = folder.path / "damaged" / live.stem / f"{new_key()[:8]}.sqlite"
        aside.parent.parent.mkdir(0o700, exist_ok=True)
        aside.parent.mkdir(0o700, exist_ok=True)
        _move(live, aside)
        try:
            settle(part, live)
        except OSError:
            _move(aside, live)
            raise
    return replace(restored, kept=kept, incomplete=incomplete, set_aside=aside)


def _released(folder: DataFolder, incident_id: str) -> AbstractContextManager[None]:
    try:
        return folder.open(incident_id).released()
    except (StorageFailure, sqlite3.Error, UnicodeError):
        return nullcontext()  # too damaged for anyone to have it open


def _move(path: Path, target: Path) -> None:
    for ending in ("", "-wal", "-shm"):
        with suppress(FileNotFoundError):
            Path(f"{path}{ending}").replace(f"{target}{ending}")


def _count(state: State) -> int:
    return int(state.value("SELECT count(*) FROM journal"))


@contextmanager
def _or_nothing_restored() -> Iterator[None]:
    try:
        yield
    except (OSError, sqlite3.Error) as error:
        why = _(cause(error).replace("%", "%%"))
        raise StorageFailure(_("Nothing was restored: %(cause)s.", cause=why)) from error
