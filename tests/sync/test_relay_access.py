"""Credentials and TLS, against servers that ask for them."""

import base64
import binascii
import json
import time
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address

import pytest
from cryptography import x509
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from fieldapp.refusal import Refusal
from fieldapp.sync import relay
from support.nats import Nats


class Nkey:
    """From the NATS documentation: a prefix, the key, a CRC-16, all in base 32."""

    def __init__(self, letter):
        self.key, self.kind = Ed25519PrivateKey.generate(), ord(letter) - ord("A")
        self.public = self.encode([self.kind << 3], self.key.public_key().public_bytes_raw())
        prefix = [18 << 3 | self.kind >> 2, (self.kind & 3) << 6]
        self.seed = self.encode(prefix, self.key.private_bytes_raw())

    def encode(self, prefix, raw):
        raw = bytes(prefix) + raw
        check = binascii.crc_hqx(raw, 0).to_bytes(2, "little")
        return base64.b32encode(raw + check).decode().rstrip("=")

    def vouch(self, subject, **nats):
        def part(raw):
            return base64.urlsafe_b64encode(raw).decode().rstrip("=")

        claims = {"iss": self.public, "sub": subject.public, "iat": int(time.time())}
        parts = {"typ": "JWT", "alg": "ed25519-nkey"}, claims | {"nats": nats | {"version": 2}}
        signed = ".".join(part(json.dumps(each).encode()) for each in parts)
        return f"{signed}.{part(self.key.sign(signed.encode()))}"


@pytest.mark.parametrize(
    ("asked", "typed"),
    [({"user": "pc", "password": "s3@cret"}, "pc:s3%40cret"), ({"token": "s3cret"}, "s3cret")],
)
def test_a_password_or_token_lets_in_and_is_never_quoted(tablet, tmp_path, asked, typed):
    with Nats(tmp_path / "nats", authorization=asked) as server:
        for wrong in ("", f"{typed}x@"):
            with pytest.raises(Refusal, match=r"^The relay refused these credentials\.$"):
                relay.once(tablet.store, server.url.replace("//", f"//{wrong}"))
        assert relay.once(tablet.store, server.url, **asked).sent
        assert not relay.once(tablet.store, server.url.replace("//", f"//{typed}@")).sent


def test_the_documented_permissions_are_enough(tablet, tmp_path):
    allowed = ["fieldapp.>", "$JS.API.>", "$JS.ACK.>", "_INBOX.>"]
    user = {"user": "pc", "password": "s3cret"}
    limited = user | {"permissions": {"publish": allowed, "subscribe": allowed}}
    with Nats(tmp_path / "nats", authorization={"users": [limited]}) as server:
        assert relay.once(tablet.store, server.url, **user).sent


def test_a_creds_file_lets_in(tablet, tmp_path):
    operator, system, account, user = map(Nkey, "OAAU")
    free = dict.fromkeys(["subs", "data", "payload"], -1)
    limits = free | dict.fromkeys(["conn", "disk_storage", "streams", "consumer"], -1)
    settings = {
        "operator": operator.vouch(operator, type="operator"),
        "system_account": system.public,
        "resolver": "MEMORY",
        "resolver_preload": {
            system.public: operator.vouch(system, type="account"),
            account.public: operator.vouch(account, type="account", limits=limits),
        },
    }
    creds = f"-----BEGIN NATS USER JWT-----\r\n{account.vouch(user, type='user', **free)}\r\n\r\n"
    with Nats(tmp_path / "nats", **settings) as server:
        with pytest.raises(Refusal, match="refused these credentials"):
            relay.once(tablet.store, server.url, creds=creds + Nkey("U").seed)
        assert relay.once(tablet.store, server.url, creds=creds + user.seed).sent


def test_tls_needs_the_right_authority_and_never_falls_back(tablet, tmp_path):
    certificate = self_signed(tmp_path / "both.pem")
    files = dict.fromkeys(["cert_file", "key_file"], str(tmp_path / "both.pem"))
    with Nats(tmp_path / "secure", tls=files) as secure, Nats(tmp_path / "plain") as plain:
        url = secure.url.replace("nats:", "tls:")
        with pytest.raises(Refusal, match="certificate is not trusted"):
            relay.once(tablet.store, url)
        with pytest.raises(Refusal, match="does not offer TLS"):
            relay.once(tablet.store, plain.url.replace("nats:", "tls:"))
        assert relay.once(tablet.store, url, ca=certificate).sent


def self_signed(path):
    key, name = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string("CN=relay")
    now, day = datetime.now(UTC), timedelta(days=1)
    built = x509.CertificateBuilder(name, name, key.public_key(), 1, now - day, now + day)
    names = x509.SubjectAlternativeName([x509.IPAddress(ip_address("127.0.0.1"))])
    pem = built.add_extension(names, False).sign(key, SHA256()).public_bytes(Encoding.PEM)
    path.write_bytes(pem + key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()))
    return pem.decode()


@pytest.mark.parametrize(
    "address",
    ["", "nats://", "http://127.0.0.1", "nats://pc:s3cret@127.0.0.1:99999", "nats://a:s3/cret@["],
)
def test_a_malformed_address_is_refused_unquoted(address):
    with pytest.raises(Refusal, match=r"^A relay’s address looks like [^3]*$"):
        relay.setting(address)
