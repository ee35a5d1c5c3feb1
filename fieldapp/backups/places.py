"""Where automatic copies go: the data folder, and a second folder if one was chosen."""

import json
import os
from pathlib import Path
from typing import NamedTuple

from fieldapp.backups.trouble import ABSENT, NotCopied, refusing
from fieldapp.backups.writing import draft, same_disk, settle
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import Refusal

_NAME = "fieldapp-backups"


class Place(NamedTuple):
    id: str  # "tablet" or "second"
    path: Path  # holds one folder per incident
    apart: bool = False  # was on another disk than the data folder when it was chosen

    def is_there(self, folder: DataFolder) -> bool:
        try:
            return self.path.is_dir() and not (self.apart and same_disk(self.path, folder.path))
        except OSError:
            return False

    def prepare(self, folder: DataFolder) -> None:
        """The second folder is made only when chosen: it must go missing along with its key."""
        if self.id == "tablet":
            self.path.mkdir(0o700, exist_ok=True)
        elif not self.is_there(folder):
            raise NotCopied(self.path.parent, ABSENT)


def tablet(folder: DataFolder) -> Place:
    return Place("tablet", folder.path / "backups")


def second(folder: DataFolder) -> Place | None:
    return next(iter(_chosen(folder)), None)


def in_use(folder: DataFolder) -> list[Place]:
    return [tablet(folder), *filter(None, [second(folder)])]


def ever_used(folder: DataFolder) -> list[Place]:
    return [tablet(folder), *filter(None, _chosen(folder))]


def choose(folder: DataFolder, text: str) -> None:
    """Copy to this existing folder too. With no text, stop; the copies made there stay."""
    place = _adopt(folder, text) if text.strip() else None
    earlier = [each for each in _chosen(folder) if each and not (place and each.path == place.path)]
    saved = [each and [str(each.path), each.apart] for each in (place, *earlier)]
    with refusing(folder.path), draft(folder.path) as part:
        part.write_text(json.dumps(saved), "utf-8")
        settle(part, folder.path / "backups.json")


def _adopt(folder: DataFolder, text: str) -> Place:
    path = Path(os.path.expanduser(text.strip().strip('"')))  # noqa: PTH111 (never raises)
    if not path.is_absolute() or not os.path.isdir(path):  # noqa: PTH112 (never raises)
        raise Refusal(_("There is no such folder. Plug in the key, and give the full path."))
    if path.resolve().is_relative_to(folder.path.resolve()):
        raise Refusal(_("That is inside fieldapp’s own data folder. Choose another."))
    with refusing(path):
        target = path if path.name == _NAME else path / _NAME
        target.mkdir(0o700, exist_ok=True)
        with draft(target):
            return Place("second", target, not same_disk(target, folder.path))


def _chosen(folder: DataFolder) -> list[Place | None]:
    """The present choice, then the earlier ones, which may still hold copies."""
    try:
        saved = json.loads((folder.path / "backups.json").read_bytes())
        return [Place("second", Path(each[0]), each[1]) if each else None for each in saved]
    except (OSError, ValueError, TypeError, LookupError):
        return []
