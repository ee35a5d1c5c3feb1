"""The incident's key: where it is kept, how it is written down, and sealing with it."""

import base64
import hashlib
import os
import re
import zlib

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESGCM
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from fieldapp.journal.entry import SECRET, Entry
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.refusal import Refusal

LIMIT = 64 * 2**20  # bytes of one sealed message, once opened
_KEY, _CHECK, _NONCE, _TAG = 16, 4, 12, 16
_LOOKALIKES = str.maketrans("018", "OIB")


class Altered(Refusal):
    """Changed on the way, or sealed with another key or for another purpose."""


def of(store: Store) -> bytes:
    with store.reading() as state:
        return held(state)


def held(state: State) -> bytes:
    """It is in the incident's first entry, so every copy of the journal has it."""
    body = state.value(
        "SELECT body FROM journal WHERE record = ? ORDER BY clock, writer, seq LIMIT 1",
        [state.incident["id"]],
    )
    # An early file has no secret, but its first entry names a random writer.
    return derive(str(Entry.read(body).changes.get(SECRET) or body).encode(), "key")[:_KEY]


def show(key: bytes) -> str:
    """Eight groups of four. The end is a check, so that a slip is told from a wrong key."""
    return "-".join(re.findall("....", base64.b32encode(key + _check(key)).decode()))


def read(text: str) -> bytes:
    """Whatever the case, spaces and dashes."""
    letters = re.sub(r"[\s\-‐‑–]", "", text).upper().translate(_LOOKALIKES)
    if not re.fullmatch("[A-Z2-7]{32}", letters):
        raise Refusal(_("A key has eight groups of four letters or digits."), "key")
    raw = base64.b32decode(letters)
    if raw[_KEY:] != _check(raw[:_KEY]):
        raise Refusal(_("This key has a typing mistake. Check each group."), "key")
    return raw[:_KEY]


def derive(key: bytes, purpose: str) -> bytes:
    """32 bytes that tell nothing of the key, nor of those for any other purpose."""
    return HKDF(SHA256(), 32, salt=None, info=f"fieldapp/{purpose}".encode()).derive(key)


def seal(key: bytes, purpose: str, data: bytes) -> bytes:
    nonce = os.urandom(_NONCE)
    return nonce + AESGCM(derive(key, purpose)).encrypt(nonce, zlib.compress(data), None)


def unseal(key: bytes, purpose: str, sealed: bytes, limit: int = LIMIT) -> bytes:
    altered = Altered(_("The data was altered, or sealed with another key."))
    if len(sealed) < _NONCE + _TAG:
        raise altered
    inflater = zlib.decompressobj()
    try:
        packed = AESGCM(derive(key, purpose)).decrypt(sealed[:_NONCE], sealed[_NONCE:], None)
        data = inflater.decompress(packed, limit + 1)
    except (InvalidTag, zlib.error) as error:
        raise altered from error
    if len(data) > limit:
        raise too_large(limit)
    if not inflater.eof:
        raise altered
    return data


def too_large(limit: int) -> Refusal:
    return Refusal(_("One item is larger than the limit of %(size)s kB.", size=limit // 1024))


def _check(key: bytes) -> bytes:
    return hashlib.sha256(key).digest()[:_CHECK]
