"""Where a relay is and how to be let in, and the file that keeps this for an incident."""

import base64
import json
import re
import ssl
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.secret_files import write_secret

FILE_LIMIT = 2**18
_ADDRESS = re.compile(r"(nats|tls)://(\S*@)?([\w-]{1,63}(\.[\w-]{1,63})*|\[[0-9a-f:]+\])(:\d+)?/?")


@dataclass(frozen=True)
class Setting:
    servers: list[str]  # with no credentials in them, so they can be shown
    user: str = field(default="", repr=False)
    password: str = field(default="", repr=False)
    token: str = field(default="", repr=False)
    creds: str = field(default="", repr=False)  # the text of a .creds file
    ca: str = field(default="", repr=False)  # PEM

    @property
    def address(self) -> str:
        return ", ".join(self.servers)

    def options(self) -> dict[str, Any]:
        """For `nats.connect`."""
        plain = {"user": self.user, "password": self.password, "token": self.token}
        options: dict[str, Any] = {name: value for name, value in plain.items() if value}
        if self.creds:
            options |= _signing(self.creds)
        if self.ca:
            options["tls"] = _trusting(self.ca)
        return options


def parse(addresses: str, **given: str) -> Setting:
    """Addresses are separated by commas, and may hold `user:password@` or `token@`."""
    servers = []
    found: dict[str, str] = {}
    for address in re.split(r"\s*,\s*(?=\w+://)", addresses.strip()):
        server, credentials = _split(address)
        servers.append(server)
        found |= credentials
    if len(servers) > 9:
        raise Refusal(_("Give at most nine addresses."), "address")
    setting = Setting(servers, **found | {name: text for name, text in given.items() if text})
    if bool(setting.user) != bool(setting.password):
        raise Refusal(_("A user and a password go together."), "password")
    setting.options()
    return setting


def text_of(content: bytes, name: str) -> str:
    if len(content) > FILE_LIMIT:
        raise Refusal(_("That file is too large to be credentials or a certificate."), name)
    return content.decode("ascii", "ignore") or " "  # an empty file is refused, not overlooked


def load(folder: DataFolder, incident_id: str) -> Setting | None:
    try:
        return Setting(**json.loads(_file(folder, incident_id).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def save(folder: DataFolder, incident_id: str, setting: Setting) -> None:
    write_secret(_file(folder, incident_id), json.dumps(vars(setting)).encode())


def forget(folder: DataFolder, incident_id: str) -> None:
    _file(folder, incident_id).unlink(missing_ok=True)


def incident_ids(folder: DataFolder) -> list[str]:
    return sorted(path.stem for path in (folder.path / "relay").glob("*.json"))


def _file(folder: DataFolder, incident_id: str) -> Path:
    return folder.path / "relay" / f"{incident_id}.json"


def _split(address: str) -> tuple[str, dict[str, str]]:
    try:
        parts = urlsplit(address)
        port = 4222 if parts.port is None else parts.port
        if len(address) > 2000 or not _ADDRESS.fullmatch(address.lower()) or not port:
            raise ValueError
        if parts.path.strip("/") or parts.query or parts.fragment:
            raise ValueError
    except ValueError:
        # The address is not quoted, since it may hold a password.
        raise Refusal(
            _("A relay’s address looks like nats://host:4222 or tls://host:4222."), "address"
        ) from None
    host = f"[{parts.hostname}]" if ":" in str(parts.hostname) else parts.hostname
    server, first = f"{parts.scheme}://{host}:{port}", unquote(parts.username or "")
    if parts.password is None:
        return server, {"token": first} if first else {}
    return server, {"user": first, "password": unquote(parts.password)}


def _signing(creds: str) -> dict[str, Any]:
    """A creds file holds a JWT, and an Ed25519 seed between two prefix and two check bytes."""
    jwt = re.search(r"^eyJ[\w-]+\.[\w-]+\.[\w-]+", creds, re.MULTILINE)
    seed = re.search(r"^SU[A-Z2-7]{56}\b", creds, re.MULTILINE)
    if not jwt or not seed:
        raise Refusal(_("That is not a NATS credentials file (.creds)."), "creds")
    key = Ed25519PrivateKey.from_private_bytes(base64.b32decode(seed[0] + "======")[2:34])
    return {
        "user_jwt_cb": jwt[0].encode,
        "signature_cb": lambda nonce: base64.b64encode(key.sign(nonce.encode())),
    }


def _trusting(ca: str) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cadata=ca)
    except (ssl.SSLError, ValueError):
        raise Refusal(_("That is not a certificate in PEM format."), "ca") from None
