"""What a person types or scans to pair two tablets: an address and a code.

Half of the code is a secret. The other half is a MAC, under that secret, of the inviting tablet's
authority. The joining tablet checks it before it says the secret to anyone, and a tablet in the
middle, which lacks the secret, cannot search for a certificate that fits.
"""

import hmac
import re
import ssl
from urllib.parse import urlsplit

from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sharing import network

_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011")
_HALF = 8


def show(secret: str, authority: str) -> str:
    return "-".join(re.findall("....", secret + _proof(secret, authority)))


def read(typed: str) -> str:
    code = re.sub(r"[\s-]", "", typed).upper().translate(_LOOKALIKES)
    if len(code) != 2 * _HALF or set(code) - set(_ALPHABET):
        raise Refusal(_("A pairing code has four groups of four letters or digits."), "code")
    return code


def secret_for(code: str, authority: str) -> str:
    """The half to send, once the other half has vouched for the tablet that answered."""
    secret, proof = code[:_HALF], code[_HALF:]
    if not hmac.compare_digest(proof, _proof(secret, authority)):
        raise Refusal(
            _("This code is mistyped, or is not that of the tablet at this address."), "code"
        )
    return secret


def split(typed: str) -> tuple[str, str]:
    """The origin in an address, and the code that follows it in a pairing address."""
    text = typed.strip()
    try:
        parts = urlsplit(text if "://" in text else f"https://{text}")
        host, port = parts.hostname or "", parts.port
    except ValueError:
        host, port = "", None
    if not host or not port or parts.scheme != "https":
        raise Refusal(
            _("Type the address as the other tablet shows it, such as https://192.168.43.1:8122."),
            "address",
        )
    host = "127.0.0.1" if host == "localhost" else host
    if not network.is_local(host):
        raise Refusal(
            _("%(host)s is not a private address, and tablets link at no other kind.", host=host),
            "address",
        )
    return network.url("https", host, port), parts.path.strip("/")


def believable(told: list[str], source: str) -> list[str]:
    """Among the addresses that a peer at `source` gives as its own, those that could be."""
    found = []
    for text in told:
        try:
            origin = split(text)[0]
        except Refusal:
            continue
        if network.is_loopback(host_of(origin)) == network.is_loopback(source):
            found.append(origin)
    return found


def host_of(origin: str) -> str:
    return urlsplit(origin).hostname or ""


def _proof(secret: str, authority: str) -> str:
    mac = hmac.digest(secret.encode(), ssl.PEM_cert_to_DER_cert(authority), "sha256")
    return "".join(_ALPHABET[byte % 32] for byte in mac[:_HALF])
