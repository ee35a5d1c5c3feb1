"""Files that wait in the data folder while someone decides how to import them."""

import re
import time
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from fieldapp.doctrine.text import clean
from fieldapp.exchange.features import MEGABYTE_LIMIT, SIZE_LIMIT
from fieldapp.journal.entry import digest
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import NotFound, Refusal
from fieldapp.secret_files import write_secret

WAITING_LIMIT = 10
KEPT_SECONDS = 24 * 3600


class Upload(NamedTuple):
    """On disk, its name on one line and then its content."""

    id: str
    name: str
    path: Path

    def content(self) -> bytes:
        try:
            return self.path.read_bytes().partition(b"\n")[2]
        except FileNotFoundError:
            raise _gone() from None

    def discard(self) -> None:
        self.path.unlink(missing_ok=True)


def keep(folder: DataFolder, incident_id: str, filename: str, content: bytes) -> Upload:
    """The same file sent twice waits once."""
    if len(content) > SIZE_LIMIT:
        raise Refusal(_("A file to import may weigh at most %(limit)s MB.", limit=MEGABYTE_LIMIT))
    if not content or content.isspace():
        raise Refusal(_("The file is empty."))
    name = " ".join(clean(PureWindowsPath(filename).name).split())[-200:] or "import"
    whole = name.encode() + b"\n" + content
    upload_id = digest(whole)[:32]
    if (
        len([each for each in waiting(folder, incident_id) if each.id != upload_id])
        >= WAITING_LIMIT
    ):
        raise Refusal(
            _("%(limit)s files are waiting. Import or abandon one first.", limit=WAITING_LIMIT)
        )
    path = _home(folder) / f"{incident_id}.{upload_id}"
    write_secret(path, whole)
    return Upload(upload_id, name, path)


def find(folder: DataFolder, incident_id: str, upload_id: str) -> Upload:
    if re.fullmatch("[0-9a-f]{32}", upload_id):
        path = _home(folder) / f"{incident_id}.{upload_id}"
        with suppress(FileNotFoundError), path.open("rb") as file:
            return Upload(upload_id, file.readline().decode(errors="replace").strip(), path)
    raise _gone()


def waiting(folder: DataFolder, incident_id: str) -> list[Upload]:
    sweep(folder)
    found = []
    for path in _home(folder).glob(f"{incident_id}.*"):
        with suppress(NotFound):
            found.append(find(folder, incident_id, path.suffix[1:]))
    return sorted(found, key=lambda each: each.name)


def sweep(folder: DataFolder) -> None:
    """Remove what was forgotten, or whose incident is gone: a file may hold victims' names."""
    for path in _home(folder).glob("*"):
        with suppress(OSError):
            orphan = path.suffix != ".part" and path.stem not in folder.incident_ids()
            if orphan or time.time() - path.stat().st_mtime > KEPT_SECONDS:
                path.unlink()


def _home(folder: DataFolder) -> Path:
    return folder.path / "waiting"


def _gone() -> NotFound:
    return NotFound(_("This file is no longer waiting: it was imported or abandoned."))
