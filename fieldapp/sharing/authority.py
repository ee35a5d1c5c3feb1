"""This tablet's certificate authority, which devices trust once, and what it signs."""

import ipaddress
import secrets
import ssl
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from fieldapp.language import _
from fieldapp.refusal import StorageFailure
from fieldapp.secret_files import write_secret
from fieldapp.sharing import network

# The authority's dates owe nothing to the clock, which may be wrong on the day it is made.
_ALWAYS = datetime(1999, 1, 1, tzinfo=UTC), datetime(2099, 12, 31, tzinfo=UTC)
# Apple refuses a server's certificate of more than 825 days, even from an authority added by hand.
_LIFE = timedelta(days=820)
_RELEASED = datetime(2026, 12, 1, tzinfo=UTC)
_PEM = serialization.Encoding.PEM
_lock = threading.Lock()


@dataclass(frozen=True)
class Authority:
    key: ec.EllipticCurvePrivateKey
    certificate: x509.Certificate

    @property
    def name(self) -> str:
        return str(self.certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)[0].value)

    @property
    def pem(self) -> str:
        return self.certificate.public_bytes(_PEM).decode()

    @property
    def der(self) -> bytes:
        return self.certificate.public_bytes(serialization.Encoding.DER)

    @property
    def fingerprint(self) -> str:
        """SHA-256 of the certificate, in lower-case hexadecimal."""
        return self.certificate.fingerprint(hashes.SHA256()).hex()

    @property
    def thumbprint(self) -> str:
        """SHA-1, the only one that Windows' certificate window shows."""
        return self.certificate.fingerprint(hashes.SHA1()).hex()

    def issue(self, names: Sequence[str], now: float) -> bytes:
        """A new key and its certificate for a server with these names, as PEM."""
        key, start = ec.generate_private_key(ec.SECP256R1()), _start(now)
        issuer = x509.AuthorityKeyIdentifier.from_issuer_public_key(self.key.public_key())
        certificate = (
            _draft(_name("fieldapp server"), key, start, start + _LIFE, authority=False)
            .issuer_name(self.certificate.subject)
            .add_extension(issuer, critical=False)
            .add_extension(x509.SubjectAlternativeName(map(_host, names)), critical=False)
            .sign(self.key, hashes.SHA256())
        )
        return _bundle(key, certificate)


def of(data: Path) -> Authority:
    """The authority of a data folder, made on first use. A damaged one is never replaced."""
    path = data / "sharing" / "authority.pem"
    with _lock:
        try:
            if not path.exists():
                write_secret(path, _create())
            return _load(path.read_bytes())
        except (OSError, ValueError, TypeError) as error:
            message = _(
                "%(file)s cannot be read. Put back a copy, or delete it and have every device"
                " trust this tablet again.",
                file=path,
            )
            raise StorageFailure(message) from error


def server_context(data: Path, names: Sequence[str], now: float) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    path, signer = data / "sharing" / "server.pem", of(data)
    with _lock:  # `ssl` loads a key only from a file
        write_secret(path, signer.issue(names, now) + signer.pem.encode())
        context.load_cert_chain(path)
    return context


def _start(now: float) -> datetime:
    """Half of the life lies behind, for wrong clocks. One that was reset is not believed."""
    start = datetime.fromtimestamp(max(now, 0), UTC) - _LIFE / 2
    return _RELEASED if start < _RELEASED - 2 * _LIFE else start


def _load(content: bytes) -> Authority:
    key = serialization.load_pem_private_key(content, None)
    certificate = x509.load_pem_x509_certificate(content)
    if isinstance(key, ec.EllipticCurvePrivateKey) and key.public_key() == certificate.public_key():
        return Authority(key, certificate)
    raise ValueError("the key is not the certificate's")


def _create() -> bytes:
    key = ec.generate_private_key(ec.SECP256R1())
    name = _name(f"fieldapp {secrets.token_hex(3).upper()}")
    permitted = [*map(x509.DNSName, network.DOMAINS), *map(x509.IPAddress, network.NETWORKS)]
    certificate = (
        _draft(name, key, *_ALWAYS, authority=True)
        .issuer_name(name)
        .add_extension(x509.NameConstraints(permitted, None), critical=True)
        .sign(key, hashes.SHA256())
    )
    return _bundle(key, certificate)


def _draft(
    name: x509.Name,
    key: ec.EllipticCurvePrivateKey,
    start: datetime,
    end: datetime,
    authority: bool,
) -> x509.CertificateBuilder:
    usage = x509.KeyUsage(
        digital_signature=not authority,
        key_cert_sign=authority,
        crl_sign=authority,
        content_commitment=False,
        key_encipherment=False,
        data_encipherment=False,
        key_agreement=False,
        encipher_only=False,
        decipher_only=False,
    )
    return (
        x509.CertificateBuilder()
        .subject_name(name)
        .public_key(key.public_key())
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(end)
        .add_extension(x509.BasicConstraints(authority, 0 if authority else None), critical=True)
        .add_extension(usage, critical=True)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
    )


def _name(text: str) -> x509.Name:
    return x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, text)])


def _host(name: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ipaddress.ip_address(name))
    except ValueError:
        return x509.DNSName(name)


def _bundle(key: ec.EllipticCurvePrivateKey, certificate: x509.Certificate) -> bytes:
    form = serialization.PrivateFormat.PKCS8
    secret = key.private_bytes(_PEM, form, serialization.NoEncryption())
    return secret + certificate.public_bytes(_PEM)
