"""A relay on loopback that counts what passes between a browser, its worker included, and us."""

import re
import select
import socket
import socketserver
import threading
from contextlib import suppress


class Meter(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 128

    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", 0), _Relay)
        self.port, self.url = port, f"http://127.0.0.1:{self.server_address[1]}"
        self._paths: list[str] = []
        self._sizes: list[int] = []
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def server_close(self) -> None:
        self.shutdown()
        super().server_close()

    def asked(self, chunk: bytes) -> None:
        self._paths += re.findall(r"\A(?:GET|POST|HEAD) (\S+) HTTP/", chunk.decode("latin-1"))

    def answered(self, chunk: bytes) -> None:
        self._sizes.append(len(chunk))

    def take(self) -> tuple[list[str], int]:
        """The addresses asked for and the bytes sent back since the last time."""
        paths, sizes, self._paths, self._sizes = self._paths, self._sizes, [], []
        return paths, sum(sizes)


class _Relay(socketserver.BaseRequestHandler):
    server: Meter

    def handle(self) -> None:
        near, meter = self.request, self.server
        with suppress(OSError), socket.create_connection(("127.0.0.1", meter.port)) as far:
            while True:
                for source in select.select([near, far], [], [])[0]:
                    if not (chunk := source.recv(2**16)):
                        return
                    (meter.answered if source is far else meter.asked)(chunk)
                    (near if source is far else far).sendall(chunk)
