"""The tablets that this one is paired with.

The server and the command line share these files. A pairing is written once and its changing
status lies beside it, so that a round that ends late cannot bring a revoked pairing back.
"""

import json
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from fieldapp.journal.entry import digest
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import NotFound, StorageFailure
from fieldapp.secret_files import write_secret

_ADDRESSES_KEPT = 4
_SAVE_EVERY = 30  # seconds, when only the time of the last success has changed
_UNREADABLE = OSError, ValueError, TypeError


@dataclass(frozen=True)
class Peer:
    incident: str
    token: str = field(repr=False)  # the same on both tablets, whichever calls
    device: str
    authority: str  # PEM: the only one believed when calling this peer
    language: str  # of the refusals met with nobody at the screen

    @property
    def id(self) -> str:
        return digest(self.token)[:32]


@dataclass(frozen=True)
class Status:
    addresses: list[str] = field(default_factory=list)
    succeeded: int | None = None
    problem: str = ""  # a key of `link_wire.PROBLEMS`
    detail: str = ""


class Peers:
    def __init__(self, folder: DataFolder) -> None:
        self._path = folder.path / "sharing" / "peers"
        self._clock = folder.clock

    def add(self, peer: Peer, addresses: list[str]) -> None:
        write_secret(self._path / f"{peer.id}.json", json.dumps(asdict(peer)).encode())
        self.locate(peer, addresses)

    def every(self) -> list[Peer]:
        return list(filter(None, (self.get(p.stem) for p in sorted(self._path.glob("*.json")))))

    def of(self, incident: str) -> list[Peer]:
        return [peer for peer in self.every() if peer.incident == incident]

    def get(self, peer_id: str) -> Peer | None:
        with suppress(*_UNREADABLE):
            if re.fullmatch("[0-9a-f]{32}", peer_id):
                return Peer(**json.loads((self._path / f"{peer_id}.json").read_bytes()))
        return None

    def recognise(self, token: str) -> Peer | None:
        return self.get(digest(token)[:32])

    def one_of(self, incident: str, peer_id: str) -> Peer:
        peer = self.get(peer_id)
        if peer is None or peer.incident != incident:
            raise NotFound(_("This pairing has already ended."))
        return peer

    def revoke(self, peer: Peer) -> None:
        try:
            for suffix in ("json", "status"):
                (self._path / f"{peer.id}.{suffix}").unlink(missing_ok=True)
        except OSError as error:
            raise StorageFailure(
                _("The pairing could not be ended: %(cause)s.", cause=error.strerror)
            ) from error

    def status(self, peer: Peer) -> Status:
        with suppress(*_UNREADABLE):
            return Status(**json.loads((self._path / f"{peer.id}.status").read_bytes()))
        return Status()

    def locate(self, peer: Peer, addresses: list[str]) -> None:
        """These are tried first, and a few older ones after them."""
        known = dict.fromkeys([*addresses, *self.status(peer).addresses])
        self._note(peer, addresses=list(known)[:_ADDRESSES_KEPT])

    def succeed(self, peer: Peer) -> None:
        if self.status(peer).problem or not self.met_within(peer, _SAVE_EVERY):
            self._note(peer, succeeded=int(self._clock()), problem="", detail="")

    def fail(self, peer: Peer, problem: str, detail: str = "") -> None:
        self._note(peer, problem=problem, detail=detail)

    def met_within(self, peer: Peer, seconds: int) -> bool:
        last = self.status(peer).succeeded
        return last is not None and 0 <= self._clock() - last < seconds

    def _note(self, peer: Peer, **changes: Any) -> None:
        before = self.status(peer)
        if (after := replace(before, **changes)) != before and self.get(peer.id):
            with suppress(StorageFailure):  # a full disk must not stop entries from leaving
                write_secret(self._path / f"{peer.id}.status", json.dumps(asdict(after)).encode())
