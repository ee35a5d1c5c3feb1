"""A real server on loopback whose time is the tablet's clock.

Take the fixture `clocked`, then `browse(clocked)`. After `tablet.clock.set("09:05")`, an open page
follows at its next poll, or at once on `catch_up(screen)`.
"""

import threading

from cheroot.wsgi import Server

from fieldapp.web.app import create_app


class Clocked:
    def __init__(self, tablet):
        self._server = Server(("127.0.0.1", 0), create_app(tablet.folder), shutdown_timeout=1)
        self._server.prepare()
        self.url = f"http://127.0.0.1:{self._server.bind_addr[1]}"
        self._thread = threading.Thread(target=self._server.serve, daemon=True)
        self._thread.start()

    def stop(self):
        self._server.stop()
        self._thread.join()


def catch_up(screen):
    """Have the page poll the server now, rather than within four seconds."""
    with screen.page.expect_response("**/version"):
        screen.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
