"""The standing setting at work: one thread for each incident that has a relay."""

import asyncio
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from fieldapp.journal.folder import DataFolder
from fieldapp.language import N_
from fieldapp.refusal import Refusal
from fieldapp.sync import relay, relay_setting
from fieldapp.sync.relay_outcome import Outcome
from fieldapp.sync.relay_setting import Setting

EVERY_SECONDS = 2
_RETRY_SECONDS = 5
_ANNOUNCE_SECONDS = 120
_FAILED = N_("The exchange with the relay failed on this tablet.")


@dataclass
class Status:
    setting: Setting
    reached_at: int | None = None
    cause: str | None = None  # of the last failure, still to be translated
    skipped: int = 0


_statuses: dict[tuple[Path, str], Status] = {}


def status(folder: DataFolder, incident_id: str) -> Status | None:
    """None if the incident has no relay."""
    if (setting := relay_setting.load(folder, incident_id)) is None:
        return None
    if not relay.installed():
        return Status(setting, cause=relay.MISSING)
    known = _statuses.get((folder.path, incident_id))
    return known if known and known.setting == setting else Status(setting)


@contextmanager
def running(folder: DataFolder) -> Iterator[None]:
    stop = threading.Event()
    threading.Thread(target=_watch, args=[folder, stop], name="relay", daemon=True).start()
    try:
        yield
    finally:
        stop.set()


def _watch(folder: DataFolder, stop: threading.Event) -> None:
    threads: dict[str, threading.Thread] = {}
    while not stop.is_set():
        for each in set(relay_setting.incident_ids(folder)) & set(folder.incident_ids()):
            if relay.installed() and not (each in threads and threads[each].is_alive()):
                threads[each] = threading.Thread(
                    target=_keep, args=[folder, each, stop], daemon=True
                )
                threads[each].start()
        stop.wait(1)


def _keep(folder: DataFolder, incident_id: str, stop: threading.Event) -> None:
    if (current := status(folder, incident_id)) is None:
        return
    _statuses[folder.path, incident_id] = current
    try:
        asyncio.run(_stay_connected(folder, incident_id, current, stop))
    except Exception as error:
        current.cause = getattr(error, "cause", _FAILED)
        stop.wait(0 if getattr(error, "passing", False) else _RETRY_SECONDS)
        if not isinstance(error, Refusal):
            raise


async def _stay_connected(
    folder: DataFolder, incident_id: str, current: Status, stop: threading.Event
) -> None:
    from fieldapp.sync.relay_connection import connected
    from fieldapp.sync.relay_exchange import Exchange

    due = 0.0
    async with connected(current.setting) as client:
        while not stop.is_set() and relay_setting.load(folder, incident_id) == current.setting:
            store, outcome = folder.open(incident_id), Outcome()
            if announce := time.monotonic() >= due:
                due = time.monotonic() + _ANNOUNCE_SECONDS
            await Exchange(client, store, outcome).run(announce)
            current.reached_at, current.cause = store.now(), None
            current.skipped = outcome.skipped_in_all
            await asyncio.sleep(EVERY_SECONDS)
