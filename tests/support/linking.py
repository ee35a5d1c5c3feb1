"""Tablets that pair over loopback, and a line between them that can be cut."""

import select
import socket
import threading
import time
import urllib.request
from contextlib import suppress

from bs4 import BeautifulSoup

_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def page(server, path, form=None):
    """What the tablet's own browser sees; `form` is posted."""
    request = urllib.request.Request(server.url + path, form, {"Accept-Language": "en"})
    with _DIRECT.open(request) as response:
        return BeautifulSoup(response.read(), "html.parser")


def invite(server, incident):
    return page(server, f"/i/{incident}/link/invitation", b"").select_one(".pairing-code").text


def eventually(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.1)


class Wire:
    """Passes bytes to a port on loopback, and hangs up once `allowance` have come back."""

    def __init__(self, port):
        self.port, self.allowance, self.returned = port, float("inf"), 0
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"https://127.0.0.1:{self._listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def close(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                near, _address = self._listener.accept()
                threading.Thread(target=self._carry, args=[near], daemon=True).start()

    def _carry(self, near):
        with near, socket.create_connection(("127.0.0.1", self.port)) as far, suppress(OSError):
            while True:
                for source in select.select([near, far], [], [])[0]:
                    chunk = source.recv(2**14)
                    self.returned += len(chunk) if source is far else 0
                    if not chunk or self.returned > self.allowance:
                        return
                    (near if source is far else far).sendall(chunk)
