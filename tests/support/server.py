"""A real `fieldapp serve`, in its own process, on loopback."""

import re
import socket
import ssl
import subprocess
import sys
import threading
from pathlib import Path


class Server:
    def __init__(self, data, *options, program=(sys.executable, "-m", "fieldapp")):
        self.program = program
        self.data = data
        self.options = options
        with (
            socket.create_server(("127.0.0.1", 0)) as probe,
            socket.create_server(("127.0.0.1", 0)) as other,
        ):
            self.port, self.secure_port = probe.getsockname()[1], other.getsockname()[1]
        self.secure_url = f"https://127.0.0.1:{self.secure_port}"
        self.said = []
        self.start()

    def start(self):
        """Start, or start again at the same address."""
        command = ["--data", str(self.data), "serve", "--no-browser", "--port", str(self.port)]
        # With a --host, even the Sharing page's switch stays on loopback.
        command += ["--host", "127.0.0.1", "--lan-port", str(self.secure_port)]
        self.process = subprocess.Popen(
            [*self.program, *command, *self.options],
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )
        first = self.process.stderr.readline()
        found = re.search(r"(https?://[^/]+:(\d+))/", first)
        assert found, first + self.process.stderr.read()
        self.url, self.port = found[1], int(found[2])
        if "--lan" in self.options:
            self.secure_url = re.search(r"https://[^/]+", self.process.stderr.readline())[0]
        self._listener = threading.Thread(target=self.said.extend, args=[self.process.stderr])
        self._listener.start()

    @property
    def authority(self):
        """The authority's certificate, as PEM."""
        both = (Path(self.data) / "sharing" / "authority.pem").read_text()
        return both[both.index("-----BEGIN CERTIFICATE") :]

    def trusting(self):
        """The TLS settings of a device that has installed the authority."""
        context = ssl.create_default_context(cadata=self.authority)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    def kill(self):
        """As `kill -9` does."""
        self.process.kill()
        self.process.wait()
        self._listener.join()
        self.process.stderr.close()
