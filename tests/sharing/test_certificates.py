"""OpenSSL, through Python's ssl, is the judge of what the authority signs."""

import os
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509

from fieldapp.refusal import Refusal
from fieldapp.secret_files import write_secret
from fieldapp.sharing import authority, network


def shake_hands(data, name):
    """Over a pair of sockets: `name` is only claimed, never looked up or connected to."""
    server = authority.server_context(data, [name], datetime.now(UTC).timestamp())
    client = ssl.create_default_context(cadata=authority.of(data).pem)
    client.verify_flags |= ssl.VERIFY_X509_STRICT
    near, far = socket.socketpair()
    with ThreadPoolExecutor(1) as pool:
        accepted = pool.submit(server.wrap_socket, far, server_side=True)
        with client.wrap_socket(near, server_hostname=name):
            accepted.result().close()


@pytest.mark.parametrize("name", ["192.168.43.1", "10.0.0.7", "172.20.10.2", "fd00::1", "pc.local"])
def test_a_local_name_is_accepted(tmp_path, name):
    shake_hands(tmp_path, name)
    assert network.is_local(name) or name == "pc.local"


@pytest.mark.parametrize(
    "name", ["example.org", "local.example.org", "notlocal", "203.0.113.5", "2001:db8::1"]
)
def test_a_stolen_key_cannot_sign_for_a_public_name(tmp_path, name):
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree violation"):
        shake_hands(tmp_path, name)
    assert not network.is_local(name)


@pytest.mark.parametrize("clock", ["1970-01-01", "2000-01-01", "2026-01-15", "2028-01-15"])
def test_a_wrong_clock_still_gives_a_certificate_that_ios_accepts(tmp_path, clock):
    now = datetime.fromisoformat(clock).replace(tzinfo=UTC).timestamp()
    signer = authority.of(tmp_path)
    leaf = x509.load_pem_x509_certificate(signer.issue(["10.0.0.7"], now))
    for each in (leaf, signer.certificate):
        assert (
            each.not_valid_before_utc < datetime(2027, 1, 1, tzinfo=UTC) < each.not_valid_after_utc
        )
    assert leaf.not_valid_after_utc - leaf.not_valid_before_utc < timedelta(days=825)


def test_a_damaged_authority_is_named_and_left_alone(tmp_path):
    authority.of(tmp_path)
    path = tmp_path / "sharing" / "authority.pem"
    path.write_bytes(cut := path.read_bytes()[:400])
    with pytest.raises(Refusal, match=r"authority\.pem cannot be read"):
        authority.of(tmp_path)
    assert path.read_bytes() == cut


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_a_secret_is_for_its_owner_even_over_a_readable_file(tmp_path):
    path = tmp_path / "secret"
    path.touch(0o644)
    write_secret(path, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o600)
    assert list(tmp_path.iterdir()) == [path]
