"""Opening a ZIP within the limits. Nothing is ever unpacked to disk."""

import io
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from fieldapp.doctrine.text import clean, shortened
from fieldapp.language import _
from fieldapp.refusal import Refusal

UNPACKED_MEGABYTES = 250
MEMBER_LIMIT = 2000
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, struct.error),
    *(EOFError, OSError, ValueError, OverflowError, NotImplementedError),
)


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """`names` leaves out folders and the hidden files that macOS adds."""

    def __init__(self, content: bytes) -> None:
        # Counted in the bytes, as listing half a million members would take seconds.
        if content.count(b"PK\x01\x02") > MEMBER_LIMIT:
            raise Refusal(_("An archive may hold at most %(limit)s files.", limit=MEMBER_LIMIT))
        with _undamaged():
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        members = self._zip.infolist()
        if sum(each.file_size for each in members) > UNPACKED_MEGABYTES * 1024 * 1024:
            raise Refusal(
                _("Unpacked, a file may weigh at most %(limit)s MB.", limit=UNPACKED_MEGABYTES)
            )
        self._members: dict[str, zipfile.ZipInfo] = {}
        for member in members:
            name = unicodedata.normalize("NFC", clean(member.filename)).replace("\\", "/")
            if _is_shown(name) and self._members.setdefault(name, member) is not member:
                raise Refusal(_("The archive holds “%(name)s” twice.", name=shortened(name)))
        self.names = list(self._members)

    def find(self, name: str) -> str | None:
        """The member of that name, in any case."""
        if name in self._members:
            return name
        return next((each for each in self.names if each.lower() == name.lower()), None)

    def size(self, name: str) -> int:
        return self._members[name].file_size

    def read(self, name: str) -> bytes:
        member = self._members[name]
        if member.flag_bits & 1:
            raise Refusal(_("The archive has a password. Zip the files again without one."))
        # Only these two methods let the output be bounded whatever size the archive claims.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise Refusal(_("The archive’s compression is unusual. Make it an ordinary ZIP."))
        with _undamaged(), self._zip.open(member) as stream:
            return stream.read(member.file_size + 1)


def _is_shown(name: str) -> bool:
    *folders, last = name.split("/")
    return bool(last) and "__MACOSX" not in folders and not last.startswith((".", "~$"))


@contextmanager
def _undamaged() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise Refusal(_("The archive is damaged or cut short. Copy it again.")) from error
