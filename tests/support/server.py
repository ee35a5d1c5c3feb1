"""A real `fieldapp serve`, in its own process, on loopback."""

import re
import socket
import subprocess
import sys
import threading


class Server:
    def __init__(self, data, *options):
        self.data = data
        self.options = options
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.said = []
        self.start()

    def start(self):
        """Start, or start again at the same address."""
        command = ["--data", str(self.data), "serve", "--no-browser", "--port", str(self.port)]
        self.process = subprocess.Popen(
            [sys.executable, "-m", "fieldapp", *command, *self.options],
            stderr=subprocess.PIPE,
            encoding="utf-8",
        )
        first = self.process.stderr.readline()
        found = re.search(r"(https?://[^/]+:(\d+))/", first)
        assert found, first + self.process.stderr.read()
        self.url, self.port = found[1], int(found[2])
        self._listener = threading.Thread(target=self.said.extend, args=[self.process.stderr])
        self._listener.start()

    def kill(self):
        """As `kill -9` does."""
        self.process.kill()
        self.process.wait()
        self._listener.join()
        self.process.stderr.close()
