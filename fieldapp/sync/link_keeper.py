"""Calling the paired tablets in the background, each in its own thread and at its own pace."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from fieldapp.journal.folder import DataFolder
from fieldapp.language import _, set_language
from fieldapp.refusal import Refusal
from fieldapp.sync import link
from fieldapp.sync.peers import Peer, Peers

_LOOK_EVERY = 0.5  # seconds
_IDLE, _LONGEST = 4, 30  # seconds between rounds: with nothing new here, and with the peer away
Addresses = Callable[[], list[str]]


@contextmanager
def running(folder: DataFolder, own: Addresses) -> Iterator[None]:
    stopped = threading.Event()
    threading.Thread(target=_watch, args=[folder, own, stopped], daemon=True).start()
    try:
        yield
    finally:
        stopped.set()


def pause_after(failures: int) -> int:
    return min(1 << min(failures - 1, 8), _LONGEST) if failures else _IDLE


def _watch(folder: DataFolder, own: Addresses, stopped: threading.Event) -> None:
    """The files are read again each time, since the command line can pair too."""
    threads: dict[str, threading.Thread] = {}
    while not stopped.wait(2 * _LOOK_EVERY):
        threads = {name: thread for name, thread in threads.items() if thread.is_alive()}
        for peer in Peers(folder).every():
            if peer.id not in threads and peer.incident in folder.incident_ids():
                arguments = folder, peer, own, stopped
                threads[peer.id] = threading.Thread(target=_keep, args=arguments, daemon=True)
                threads[peer.id].start()


def _keep(folder: DataFolder, peer: Peer, own: Addresses, stopped: threading.Event) -> None:
    set_language(peer.language)
    peers, failures = Peers(folder), 0

    def news() -> object:
        """What cuts a pause short: a changed address or, if the peer is there, a new entry."""
        version = None if failures else _version(folder, peer)
        return peers.status(peer).addresses, own(), version

    while not stopped.is_set() and peers.get(peer.id) and peer.incident in folder.incident_ids():
        if peers.status(peer).addresses:
            failures = 0 if _call(folder, peer, own()) else failures + 1
        seen, until = news(), time.monotonic() + pause_after(failures)
        while not stopped.wait(_LOOK_EVERY) and time.monotonic() < until and news() == seen:
            pass


def _call(folder: DataFolder, peer: Peer, own: list[str]) -> bool:
    try:
        link.call(folder, peer, own)
    except Refusal:  # already on the peer's card
        return False
    except Exception:
        logging.getLogger(__name__).exception("A round with a paired tablet failed")
        cause = _("fieldapp failed on this request. What was saved before is safe.")
        Peers(folder).fail(peer, "here", cause)
        return False
    return True


def _version(folder: DataFolder, peer: Peer) -> int | None:
    with suppress(Refusal), folder.open(peer.incident).reading() as state:
        return state.version
    return None
