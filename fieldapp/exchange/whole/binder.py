"""A ZIP being filled, one member at a time, and the index that lists them."""

import re
from collections.abc import Callable
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from fieldapp.doctrine.text import fold
from fieldapp.language import _
from fieldapp.refusal import Refusal, StorageFailure

Progress = Callable[[int, int], None]  # files made, and how many there are
_LONGEST = 70  # so that a whole path stays within what Windows unpacks
_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d")


class Line(NamedTuple):
    title: str
    path: str = ""
    lack: str = ""  # why there is no file


class _Member(NamedTuple):
    section: str
    title: str
    extension: str
    make: Callable[[], bytes | None]
    name: str


class Binder:
    def __init__(self, archive: ZipFile, stamp: tuple[int, int, int, int, int, int]) -> None:
        self._archive, self._stamp = archive, stamp
        self._taken = {"index.html"}
        self._members: list[_Member] = []

    def add(
        self,
        section: str,
        title: str,
        extension: str,
        make: Callable[[], bytes | None],
        name: str = "",
    ) -> None:
        """`make` waits for `fill` with all the others, so it should hold ids and not records."""
        self._members.append(_Member(section, title, extension, make, name or title))

    def fill(self, progress: Progress) -> dict[str, list[Line]]:
        """Makes and stores each member in turn. Returns the index's lines, by section."""
        sections: dict[str, list[Line]] = {}
        for done, member in enumerate(self._members):
            progress(done, len(self._members))
            sections.setdefault(member.section, []).append(self._made(member))
        progress(len(self._members), len(self._members))
        return sections

    def _made(self, member: _Member) -> Line:
        """What has not arrived (None) or cannot be made is said in the index."""
        try:
            content = member.make()
        except StorageFailure:
            raise
        except Refusal as refusal:
            return Line(member.title, lack=str(refusal))
        if content is None:
            return Line(member.title, lack=_("This picture has not arrived yet."))
        path = self._free(f"{_safe(member.section)}/{_safe(member.name)}", member.extension)
        self.store(path, content)
        return Line(member.title, path)

    def store(self, path: str, content: bytes) -> None:
        member = ZipInfo(path, self._stamp)
        member.external_attr = 0o100644 << 16
        packed = path.endswith((".jpg", ".png", ".xlsx"))
        self._archive.writestr(member, content, ZIP_STORED if packed else ZIP_DEFLATED)

    def _free(self, stem: str, extension: str) -> str:
        path, copy = f"{stem}.{extension}", 1
        while path in self._taken:
            copy += 1
            path = f"{stem}_{copy}.{extension}"
        self._taken.add(path)
        return path


def _safe(title: str) -> str:
    """Lower-case ASCII, which every system keeps apart and no link needs to escape."""
    name = re.sub(r"[^a-z0-9]+", "-", fold(title)).strip("-")
    if len(name) > _LONGEST:
        name = f"{name[: _LONGEST // 2 - 1]}-{name[-_LONGEST // 2 :]}"
    return f"{name}_" if not name or _DEVICES.fullmatch(name) else name
