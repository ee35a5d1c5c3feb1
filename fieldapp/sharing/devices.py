"""The browsers that have joined. Each holds a random token, of which only the hash is kept here."""

import hashlib
import json
import logging
import secrets
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from fieldapp.journal.store import Clock
from fieldapp.language import _
from fieldapp.refusal import NotFound, StorageFailure
from fieldapp.secret_files import write_secret

_SAVE_EVERY = 300  # seconds, when only the times last seen have changed


@dataclass
class Device:
    id: str
    incident: str
    role: str
    name: str
    joined: int
    seen: int


class Devices:
    def __init__(self, path: Path, clock: Clock) -> None:
        self._path = path
        self._clock = clock
        self._lock = threading.Lock()
        self._by_hash = _read(path)
        self._saved = clock()

    def admit(self, incident: str, role: str, name: str, replacing: Device | None = None) -> str:
        """Returns the new device's token."""
        token, now = secrets.token_urlsafe(32), int(self._clock())
        with self._lock:
            known = {key: each for key, each in self._by_hash.items() if each is not replacing}
            known[_hash(token)] = Device(secrets.token_hex(16), incident, role, name, now, now)
            self._save(known)
            self._by_hash = known
        return token

    def recognise(self, token: str) -> Device | None:
        with self._lock:
            if device := self._by_hash.get(_hash(token)):
                device.seen = int(self._clock())
                if abs(device.seen - self._saved) > _SAVE_EVERY:
                    with suppress(StorageFailure):  # a full disk must not stop people reading
                        self._save(self._by_hash)
            return device

    def of(self, incident: str) -> list[Device]:
        return [each for each in self._by_hash.values() if each.incident == incident]

    def revoke(self, incident: str, device_id: str) -> Device:
        """It holds at once, even if it cannot be written down."""
        with self._lock:
            device = next((each for each in self.of(incident) if each.id == device_id), None)
            if device is None:
                raise NotFound(_("This device has already left."))
            self._by_hash = {key: it for key, it in self._by_hash.items() if it.id != device_id}
            self._save(self._by_hash)
            return device

    def _save(self, devices: dict[str, Device]) -> None:
        self._saved = self._clock()
        content = json.dumps({key: asdict(each) for key, each in devices.items()})
        try:
            write_secret(self._path, content.encode())
        except OSError as error:
            raise StorageFailure(
                _("The list of devices cannot be saved: %(cause)s.", cause=error.strerror)
            ) from error


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def _read(path: Path) -> dict[str, Device]:
    try:
        return {key: Device(**each) for key, each in json.loads(path.read_bytes()).items()}
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, TypeError, AttributeError):
        logging.getLogger(__name__).warning("%s is unreadable: devices must join again", path.name)
        return {}
