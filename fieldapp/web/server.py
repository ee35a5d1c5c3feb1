"""Serving the pages with Cheroot."""

import ipaddress
import signal
import sys
import threading
import webbrowser

from flask import Flask

from fieldapp import backups
from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sharing import network
from fieldapp.sync import link_keeper, relay_keeper
from fieldapp.web import logs, memory
from fieldapp.web.app import create_app
from fieldapp.web.lan import Sharing
from fieldapp.web.listeners import Listener

USUAL_PORTS = range(8112, 8122)
_LOOPBACK = "127.0.0.1"


def serve(
    folder: DataFolder,
    host: str | None,
    port: int | None,
    open_browser: bool,
    lan: bool = False,
    lan_port: int | None = None,
) -> None:
    """Serve until interrupted. With no port, take the first usual one that is free."""
    shared_host = _shared_host(host, lan)
    own_host = host if host and not lan else _LOOPBACK
    app = create_app(folder)
    logs.install(app)
    memory.install(app)
    server = _listen(app, own_host, port)
    if lan_port is None:
        lan_port = 0 if port == 0 else _beside(server.port)
    sharing = Sharing(app, shared_host, lan_port)
    address = network.url("http", own_host, server.port) + "/"
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        lines = _share(sharing, lan)
        first = _("fieldapp is at %(address)s (Ctrl+C stops it)", address=address)
        print(first, *lines, sep="\n", file=sys.stderr, flush=True)
        threading.Thread(target=sharing.watch, daemon=True).start()
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        linking = link_keeper.running(folder, sharing.addresses)
        with backups.running(folder), relay_keeper.running(folder), linking:
            server.serve()
    except KeyboardInterrupt:
        pass
    finally:
        sharing.close()
        server.stop()


def _shared_host(host: str | None, lan: bool) -> str | None:
    """The one address that sharing is held to; None for all the private ones."""
    if host is None or (lan and host == "0.0.0.0"):
        return None
    if not lan and not network.is_loopback(host):
        raise Refusal(
            _("%(host)s is not a loopback address. To serve other devices, add --lan.", host=host)
        )
    if host == "localhost":
        return _LOOPBACK
    if not network.is_local(host):
        raise Refusal(
            _("%(host)s is not a private address, and fieldapp serves no other kind.", host=host)
        )
    return str(ipaddress.ip_address(host))


def _beside(port: int) -> int:
    """The same at each launch, since a browser files its unsent entries under the port."""
    step = len(USUAL_PORTS)
    return port + step if port + step < 2**16 else port - step


def _share(sharing: Sharing, asked: bool) -> list[str]:
    """Start sharing if it is wanted, and say where. A remembered switch never stops a launch."""
    if not asked and not sharing.remembered:
        return []
    try:
        sharing.start()
    except Refusal as refusal:
        if asked:
            raise
        sharing.on = True  # tried again at each look
        return [refusal.message]
    return [_("Other devices: %(address)s/", address=each) for each in sharing.addresses()] or [
        _("No private network yet. Turn on the hotspot or join a Wi-Fi network.")
    ]


def _listen(app: Flask, host: str, port: int | None) -> Listener:
    for candidate in USUAL_PORTS if port is None else [port]:
        server = Listener(app, host, candidate)
        try:
            server.prepare()
        except OSError:
            continue
        return server
    raise Refusal(
        _("Port %(port)s is in use or not allowed. Choose another with --port.", port=candidate)
    )
