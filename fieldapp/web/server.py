"""Serving the pages with Cheroot."""

import signal
import sys
import threading
import webbrowser

from cheroot.wsgi import Server

from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.web.app import create_app
from fieldapp.web.guards import is_loopback

USUAL_PORTS = range(8112, 8122)


def serve(folder: DataFolder, host: str, port: int | None, open_browser: bool) -> None:
    """Serve until interrupted. With no port, take the first usual one that is free."""
    if not is_loopback(host):
        raise Refusal(
            _(
                "fieldapp serves this device only, and %(host)s is not a loopback address.",
                host=host,
            )
        )
    server = _listen(folder, host, port)
    name = f"[{host}]" if ":" in host else host
    address = f"http://{name}:{server.bind_addr[1]}/"
    print(_("fieldapp is at %(address)s (Ctrl+C stops it)", address=address), file=sys.stderr)
    sys.stderr.flush()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        server.serve()
    except KeyboardInterrupt:
        pass
    finally:
        server.stop()


def _listen(folder: DataFolder, host: str, port: int | None) -> Server:
    app = create_app(folder)
    for candidate in USUAL_PORTS if port is None else [port]:
        server = Server((host, candidate), app, request_queue_size=128, shutdown_timeout=2)
        server.max_request_header_size = 64 * 1024
        try:
            server.prepare()
        except OSError:
            continue
        return server
    raise Refusal(
        _("Port %(port)s is in use or not allowed. Choose another with --port.", port=candidate)
    )
