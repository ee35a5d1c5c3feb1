"""Talking to another tablet: compressed JSON over TLS, believing one authority only.

`http.client` reads no proxy from the environment and follows no redirect.
"""

import http.client
import json
import ssl
import zlib
from contextlib import closing
from typing import Any
from urllib.parse import urlsplit

from fieldapp.journal.entry import Values
from fieldapp.language import N_, _, language
from fieldapp.refusal import Refusal

LIMIT = 64 * 2**20  # bytes of one message, packed or not
SMALL_LIMIT = 64 * 2**10  # of what is read from a tablet that is not yet paired
MEDIA_TYPE = "application/x-fieldapp-link"
PROBLEMS = {
    "away": N_("The other tablet does not answer. It is out of range, or is not sharing."),
    "cut": N_("The link was cut. What arrived is kept, and the next round brings the rest."),
    "unfinished": N_("The last exchange is not finished, so figures may be incomplete."),
    "certificate": N_("The certificate at this address is not that of a paired tablet."),
    "revoked": N_("The other tablet has ended this pairing. Pair them again."),
    "garbled": N_("The other tablet’s message was not understood. Check both versions."),
    "there": N_("The other tablet refused: %(cause)s"),
    "here": N_("This tablet refused: %(cause)s"),
}
_CONNECT_SECONDS, _SILENCE_SECONDS = 4, 45
_NO_CHECK_TIME = 0x200000  # OpenSSL's flag. The pin is the proof, and either clock may be wrong.


class Broken(Refusal):
    def __init__(self, problem: str, detail: str = "") -> None:
        super().__init__(_(PROBLEMS[problem], cause=detail))
        self.problem, self.detail = problem, detail


def pack(values: Values) -> bytes:
    return zlib.compress(json.dumps(values).encode(), 3)


def unpack(content: bytes, limit: int = LIMIT) -> Values:
    inflater = zlib.decompressobj()
    try:
        values = json.loads(inflater.decompress(content, limit))
    except (zlib.error, ValueError, RecursionError) as error:
        raise Broken("garbled") from error
    if not inflater.eof or not isinstance(values, dict):
        raise Broken("garbled")
    return values


def typed(value: Any, kind: type, each: type | None = None) -> Any:
    """`value`, if it is of this kind, and so are its items or its dict's values."""
    if not isinstance(value, kind):
        raise Broken("garbled")
    items: Any = value.values() if isinstance(value, dict) else value
    if each and not all(isinstance(item, each) for item in items):
        raise Broken("garbled")
    return value


class Line:
    """One connection. With no authority nothing is verified, so nothing secret may be sent."""

    def __init__(self, origin: str, authority: str | None) -> None:
        self.origin = origin
        self._limit = LIMIT if authority else SMALL_LIMIT
        self._connection = http.client.HTTPSConnection(
            urlsplit(origin).netloc, timeout=_CONNECT_SECONDS, context=_context(authority)
        )
        try:
            self._connection.connect()
        except OSError as error:
            self.close()
            wrong = isinstance(error, ssl.SSLCertVerificationError)
            raise Broken("certificate" if wrong else "away") from error

    def ask(self, step: str, token: str, values: Values) -> Values:
        headers = {"Authorization": f"Bearer {token}", "Content-Type": MEDIA_TYPE}
        return self._exchange("POST", step, pack(values), headers)

    def read(self, step: str) -> Values:
        return self._exchange("GET", step, None, {})

    def close(self) -> None:
        self._connection.close()

    def _exchange(self, method: str, step: str, body: bytes | None, headers: Values) -> Values:
        try:
            if self._connection.sock is None:
                self._connection.connect()
            self._connection.sock.settimeout(_SILENCE_SECONDS)
            headers = headers | {"Accept-Language": language()}
            self._connection.request(method, f"/link/{step}", body, headers)
            response = self._connection.getresponse()
            if response.length is None or response.length > self._limit:
                raise Broken("garbled")
            content = response.read()
        except (OSError, http.client.HTTPException) as error:
            raise Broken("cut") from error
        if response.status == 401:
            raise Broken("revoked")
        answer = unpack(content, self._limit)
        if response.status != 200:
            cause = str(answer.get("refusal"))[:500]
            raise Broken("there", "".join(c if c.isprintable() else " " for c in cause))
        return answer


def claimed_authority(origin: str) -> str:
    """The authority that whoever answers there claims. Only a pairing code can vouch for it."""
    with closing(Line(origin, None)) as line:
        return certificate(line.read("authority").get("authority"))


def certificate(sent: object) -> str:
    """Exactly one certificate, so that a second cannot ride along with the one vouched for."""
    from cryptography import x509
    from cryptography.hazmat.primitives.serialization import Encoding

    try:
        first = x509.load_pem_x509_certificate(typed(sent, str).encode())
    except (ValueError, x509.InvalidVersion) as error:
        raise Broken("garbled") from error
    return first.public_bytes(Encoding.PEM).decode()


def _context(authority: str | None) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    context.check_hostname = False  # an authority signs for its own tablet alone, at any address
    if authority:
        context.load_verify_locations(cadata=authority)
        context.verify_flags |= _NO_CHECK_TIME
    else:
        context.verify_mode = ssl.CERT_NONE
    return context
