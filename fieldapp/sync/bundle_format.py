"""A bundle's bytes: a header in the clear, then sealed frames. docs/syncing.md describes them."""

import os
import struct
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain, count
from typing import BinaryIO, NamedTuple

from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sync import keys

MAGIC = b"FABUNDLE"
VERSION = 1
FILE_LIMIT = 4 * 2**30 - 1  # the most that a FAT32 USB key holds
MANIFEST, ENTRIES, BLOB, END = b"M", b"E", b"B", b"Z"
Frame = tuple[bytes, bytes]  # its type, and its content

_HEADER = struct.Struct(">8sH16s8s16s")
_NUMBER = struct.Struct(">I")
_SEALED_LIMIT = keys.LIMIT + 2**20  # compressing adds a little to what cannot be compressed


class Header(NamedTuple):
    incident_id: str
    key_check: bytes
    raw: bytes

    def fits(self, key: bytes) -> bool:
        return self.key_check == _key_check(key)


def pack(key: bytes, incident_id: str, frames: Iterable[Frame]) -> Iterator[bytes]:
    incident = bytes.fromhex(incident_id)
    header = _HEADER.pack(MAGIC, VERSION, incident, _key_check(key), os.urandom(16))
    yield _with_sum(header)
    for place, (kind, content) in enumerate(chain(frames, [(END, b"")])):
        if len(content) > keys.LIMIT:
            raise keys.too_large(keys.LIMIT)
        sealed = keys.seal(key, _purpose(header, place), kind + content)
        yield _with_sum(_NUMBER.pack(len(sealed))) + sealed


def read_header(file: BinaryIO) -> Header:
    file.seek(0)
    start = file.read(len(MAGIC))
    if not start or not MAGIC.startswith(start):
        raise Refusal(_("This file is not a fieldapp bundle."))
    file.seek(0)
    raw = _summed(file, _HEADER.size)
    _magic, version, incident, key_check, _salt = _HEADER.unpack(raw)
    if version > VERSION:
        raise Refusal(_("This bundle comes from a newer fieldapp. Upgrade to read it."))
    return Header(incident.hex(), key_check, raw)


def unpack(file: BinaryIO, header: Header, key: bytes) -> Iterator[Frame]:
    """One frame at a time. The bundle is known to be whole only once this ends."""
    file.seek(_HEADER.size + _NUMBER.size)
    for place in count():
        (size,) = _NUMBER.unpack(_summed(file, _NUMBER.size))
        if size > _SEALED_LIMIT:
            raise keys.too_large(keys.LIMIT)
        try:
            opened = keys.unseal(
                key, _purpose(header.raw, place), _exactly(file, size), keys.LIMIT + 1
            )
        except keys.Altered as error:
            raise altered() from error
        if opened == END:
            break
        yield opened[:1], opened[1:]
    if file.read(1):
        raise altered()


def altered() -> Refusal:
    return Refusal(_("This bundle is damaged or was altered. Write it again."))


def _purpose(header: bytes, place: int) -> str:
    """Binds a frame to its bundle and its place, so that none can be moved or dropped."""
    return f"bundle/{header.hex()}/{place}"


def _key_check(key: bytes) -> bytes:
    return keys.derive(key, "bundle")[:8]


def _with_sum(data: bytes) -> bytes:
    """Only to name the cause: a flipped bit must not pass for a cut or for a wrong key."""
    return data + _NUMBER.pack(zlib.crc32(data))


def _summed(file: BinaryIO, size: int) -> bytes:
    data = _exactly(file, size + _NUMBER.size)
    if data != _with_sum(data[:size]):
        raise altered()
    return data[:size]


def _exactly(file: BinaryIO, size: int) -> bytes:
    data = file.read(size)
    if len(data) < size:
        raise Refusal(_("This bundle is cut short: its copy did not finish. Copy it again."))
    return data
