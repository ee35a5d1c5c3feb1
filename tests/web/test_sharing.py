import hashlib
import http.client
import socket
import ssl
import subprocess
import sys
import time
from contextlib import ExitStack, closing
from types import SimpleNamespace

import ifaddr
import pytest
from bs4 import BeautifulSoup

from fieldapp.journal.folder import DataFolder
from fieldapp.refusal import Refusal
from fieldapp.sharing import authority, network
from fieldapp.web import server as serving
from fieldapp.web.app import create_app
from fieldapp.web.lan import Sharing


def ask(port, path, tls=None, host="127.0.0.1", form=None, **headers):
    if tls:
        link = http.client.HTTPSConnection(host, port, context=tls, timeout=8)
    else:
        link = http.client.HTTPConnection(host, port, timeout=8)
    headers |= {"Accept-Language": "en", "Content-Type": "application/x-www-form-urlencoded"}
    with closing(link):
        link.request("POST" if form else "GET", path, form, headers)
        answer = link.getresponse()
        answer.body = answer.read()
        return answer


def test_a_new_device_fetches_the_certificate_in_the_clear_and_nothing_else(tablet, serve):
    server = serve(tablet.folder.path, "--lan", "--host", "127.0.0.1")
    port = server.secure_port
    with pytest.raises(ssl.SSLCertVerificationError):
        ask(port, "/healthz", ssl.create_default_context())
    for path, form in [("/worksites?q=Dupont", None), ("/healthz", None), ("/sharing", "to=off")]:
        assert ask(port, path, form=form).headers["Location"] == "/trust"
    assert f'href="{server.secure_url}/"' in ask(port, "/trust").body.decode()

    certificate = ask(port, "/trust/fieldapp.crt").body
    screen = BeautifulSoup(ask(server.port, "/sharing").body, "html.parser")
    assert ["".join(each.text.split()).lower() for each in screen.select(".fingerprint")] == [
        hashlib.sha256(certificate).hexdigest(),
        hashlib.sha1(certificate).hexdigest(),
    ]
    tls = ssl.create_default_context(cadata=certificate)
    with ExitStack() as stalled:
        for start in [b"", b"\x16\x03\x01"] * 15:
            stalled.enter_context(socket.create_connection(("127.0.0.1", port))).sendall(start)
        assert ask(port, "/healthz", tls).status == 200

    assert ask(port, "/sharing", tls, form="to=off").status in (401, 403)
    for name in ("example.org", "127.0.0.9", "192.168.1.1"):
        assert ask(port, "/trust", tls, Host=name).status == 403
    assert server.said == []


def test_the_switch_acts_at_once_and_is_remembered(tablet, serve):
    server = serve()
    with pytest.raises(ConnectionRefusedError):
        ask(server.secure_port, "/trust")
    assert ask(server.port, "/sharing", form="to=on").status == 303
    tls = server.trusting()
    assert ask(server.secure_port, "/healthz", tls).status == 200
    server.kill()
    server.start()
    with closing(http.client.HTTPSConnection("127.0.0.1", server.secure_port, context=tls)) as kept:
        for _again in range(2):
            kept.request("GET", "/healthz")
            assert kept.getresponse().read()
        ask(server.port, "/sharing", form="to=off")
        with pytest.raises(OSError):
            kept.request("GET", "/healthz")
            kept.getresponse()
    with socket.create_server(("127.0.0.1", server.secure_port)):
        refused = ask(server.port, "/sharing", form="to=on")
    assert (refused.status, b"the port is in use" in refused.body) == (422, True)
    assert b"Sharing is off" in ask(server.port, "/sharing").body


@pytest.mark.skipif(sys.platform == "darwin", reason="only 127.0.0.1 is loopback there")
def test_a_changed_address_or_clock_needs_no_new_trust(tmp_path, monkeypatch):
    own, late = [], [0]
    monkeypatch.setattr(network, "own_addresses", lambda: own)
    sharing = Sharing(create_app(DataFolder(tmp_path, lambda: time.time() + late[0])), None, 0)
    tls = ssl.create_default_context(cadata=authority.of(tmp_path).pem)
    with closing(sharing):
        sharing.start()
        assert sharing.addresses() == []
        for address in ("127.0.0.2", "127.0.0.3"):
            own[:] = [address]
            sharing.follow()
            assert sharing.addresses() == [f"https://{address}:{sharing.port}"]
            assert ask(sharing.port, "/healthz", tls, address).status == 200
        socket.create_server(("127.0.0.2", sharing.port)).close()  # given up

        late[0] = 5 * 365 * 24 * 3600
        sharing.follow()
        with pytest.raises(ssl.SSLCertVerificationError, match="not yet valid"):
            ask(sharing.port, "/healthz", tls, "127.0.0.3")
        late[0] = 0
        sharing.follow()
        assert ask(sharing.port, "/healthz", tls, "127.0.0.3").status == 200


def test_public_addresses_are_never_chosen(monkeypatch):
    listed = ["127.0.0.1", "203.0.113.5", "100.64.0.1", "10.1.2.3", "192.168.43.1", ("::1", 0, 0)]
    adapter = SimpleNamespace(ips=[SimpleNamespace(ip=each) for each in listed])
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: [adapter])
    assert network.own_addresses() == ["192.168.43.1", "10.1.2.3"]
    with pytest.raises(Refusal, match="not a private address"):
        serving._shared_host("203.0.113.5", lan=True)


FAILING = """
import logging, sys
from flask import Flask, request
from fieldapp.web import logs
app = Flask("fieldapp")
logs.install(app)

@app.get("/victims/<name>")
def victim(name):
    try:
        int(request.args["q"])
    except ValueError as error:
        raise KeyError(name) from error

app.test_client().get(sys.argv[1])
logging.getLogger("library").warning("odd value: %s", sys.argv[1])
"""


def test_a_failure_is_logged_without_what_was_typed():
    command = [sys.executable, "-c", FAILING, "/victims/Dupont?q=Martin"]
    said = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    for expected in ("GET /victims/<name> failed", "in victim", "ValueError", "KeyError"):
        assert expected in said
    assert "Dupont" not in said and "Martin" not in said
