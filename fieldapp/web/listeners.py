"""Cheroot servers: one for this tablet's browser, and one at each shared address."""

import logging
import socket
import ssl
import sys
import threading
from collections import Counter
from typing import Any

from cheroot.server import HTTPConnection
from cheroot.wsgi import Server
from flask import Flask

from fieldapp.sharing import network

_TLS_HANDSHAKE = b"\x16"
_HANDSHAKES_PER_DEVICE = 64


class Listener(Server):
    max_request_header_size = 64 * 1024

    def __init__(self, app: Flask, host: str, port: int) -> None:
        super().__init__((host, port), app, request_queue_size=128, shutdown_timeout=2)

    @property
    def port(self) -> int:
        return int(self.bind_addr[1])

    def error_log(self, msg: str = "", level: int = logging.INFO, traceback: bool = False) -> None:
        """Cheroot's message may quote the request. A device going out of range is no fault."""
        error = sys.exception()
        if traceback and not isinstance(error, ConnectionError | TimeoutError | ssl.SSLError):
            logging.getLogger(__name__).error("A connection failed", exc_info=error)


class SharedListener(Listener):
    """HTTPS, and plain HTTP on the same port for devices that come to fetch the certificate.

    Cheroot's own TLS shakes hands in the accepting thread, where one phone at the edge of range
    would hold up all the others. Here each handshake has a thread of its own.
    """

    keep_alive_conn_limit = 200

    def __init__(self, app: Flask, host: str, port: int) -> None:
        super().__init__(app, host, port)
        self.names = network.names_at(host)
        self._greeting: Counter[str] = Counter()
        self._counting = threading.Lock()

    def open(self, context: ssl.SSLContext) -> None:
        self.context = context
        threading.Thread(target=self.serve, daemon=True).start()

    def stop(self) -> None:
        """Cheroot would connect to its own address, which by now may be another device's."""
        self._connections.stop()  # type: ignore[attr-defined]
        listening, self.socket = self.socket, None
        super().stop()
        if listening:
            listening.close()

    def process_conn(self, conn: Any) -> None:
        if conn.ssl_env:
            super().process_conn(conn)
        elif network.is_local(conn.remote_addr) and self._count(conn.remote_addr, 1):
            threading.Thread(target=self._greet, args=[conn], daemon=True).start()
        else:
            conn.close()

    def _count(self, device: str, change: int) -> bool:
        with self._counting:
            if self._greeting[device] + change > _HANDSHAKES_PER_DEVICE:
                return False
            self._greeting[device] += change
            return True

    def _greet(self, conn: Any) -> None:
        try:
            self.put_conn(self._admit(conn))
        except (OSError, ValueError):  # stalled, gone, not trusting us yet, or we just stopped
            conn.socket.close()
        finally:
            self._count(conn.remote_addr, -1)

    def _admit(self, conn: Any) -> Any:
        secure = conn.socket.recv(1, socket.MSG_PEEK) == _TLS_HANDSHAKE
        if secure:
            peer = conn.remote_addr, conn.remote_port
            conn = HTTPConnection(self, self.context.wrap_socket(conn.socket, server_side=True))
            conn.remote_addr, conn.remote_port = peer
        # Cheroot adds these to the environ of each request, where no header can reach them.
        conn.ssl_env = {
            "wsgi.url_scheme": "https" if secure else "http",
            "fieldapp.shared": True,
            "fieldapp.plain": not secure,
            "fieldapp.names": self.names,
        }
        return conn
