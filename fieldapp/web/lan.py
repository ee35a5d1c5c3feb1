"""Sharing while the app runs: its switch, and listeners that follow the tablet's addresses."""

import ssl
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from flask import Flask, current_app

from fieldapp.journal.folder import DataFolder
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.secret_files import write_secret
from fieldapp.sharing import network
from fieldapp.web import current
from fieldapp.web.listeners import SharedListener

if TYPE_CHECKING:
    from fieldapp.sharing.authority import Authority

_LOOK_EVERY = 3  # seconds
_DAY = 24 * 3600


class Sharing:
    """Each private address gets its own listener, so a public one is never bound.

    `host`, if given, is the only address to share at.
    """

    def __init__(self, app: Flask, host: str | None, port: int) -> None:
        self.host, self.port = host, port
        self.on = False
        self._app = app
        self._folder: DataFolder = app.extensions["folder"]
        self._setting: Path = self._folder.path / "sharing" / "switch"
        self._listeners: dict[str, SharedListener] = {}
        self._issued: dict[str, float] = {}
        self._lock = threading.RLock()
        self._closed = threading.Event()
        app.extensions["sharing"] = self

    @property
    def remembered(self) -> bool:
        try:
            return self._setting.read_bytes() == b"on"
        except OSError:
            return False

    def addresses(self) -> list[str]:
        return [network.url("https", host, each.port) for host, each in self._listeners.items()]

    def switch(self, on: bool) -> None:
        """Start or stop now, and at the next launch. A full disk cannot prevent stopping."""
        with self._lock:
            self.start() if on else self.stop()
            write_secret(self._setting, b"on" if on else b"off")

    def start(self) -> None:
        with self._lock:
            was_on, self.on = self.on, True
            if (refusal := self.follow()) and not self._listeners:
                self.on = was_on
                raise refusal

    def stop(self) -> None:
        with self._lock:
            self.on = False
            self.follow()

    def follow(self) -> Refusal | None:
        """Match the listeners to the addresses of the moment. Returns what stood in the way."""
        with self._lock:
            try:
                wanted = self._wanted()
            except OSError:
                return Refusal(_("This tablet’s addresses cannot be listed. Give one with --host."))
            before, kept, refusal = self._listeners, {}, None
            for host in wanted:
                try:
                    kept[host] = self._renew(host) if host in before else self._open(host)
                except Refusal as no:
                    refusal = no
                    kept |= {host: before[host]} if host in before else {}
            self._listeners = kept
            for host in before.keys() - kept.keys():
                before[host].stop()
            return refusal

    def watch(self) -> None:
        while not self._closed.wait(_LOOK_EVERY):
            self.follow()

    def close(self) -> None:
        self._closed.set()
        self.stop()

    def _wanted(self) -> list[str]:
        if not self.on:
            return []
        return [self.host] if self.host else network.own_addresses()

    def _open(self, host: str) -> SharedListener:
        listener = SharedListener(self._app, host, self.port)
        try:
            listener.prepare()
        except OSError as error:
            message = _(
                "fieldapp cannot share at %(address)s: the port is in use, or the address is not"
                " this tablet’s. See --lan-port and --host.",
                address=network.url("https", host, self.port),
            )
            raise Refusal(message) from error
        try:
            listener.open(self._context(host))
        except Refusal:
            listener.stop()
            raise
        self.port = listener.port
        return listener

    def _renew(self, host: str) -> SharedListener:
        """Daily, and so also as soon as a wrong clock is put right."""
        if abs(self._folder.clock() - self._issued[host]) > _DAY:
            self._listeners[host].context = self._context(host)
        return self._listeners[host]

    def _context(self, host: str) -> ssl.SSLContext:
        from fieldapp.sharing.authority import server_context

        now = self._folder.clock()
        context = server_context(self._folder.path, network.names_at(host), now)
        self._issued[host] = now
        return context


def sharing() -> Sharing | None:
    """None in an app that `fieldapp serve` did not start."""
    found: Sharing | None = current_app.extensions.get("sharing")
    return found


def addresses() -> list[str]:
    """Where other devices reach this tablet now, as `https://host:port`, the likeliest first."""
    found = sharing()
    return found.addresses() if found else []


def authority() -> "Authority":
    """For its `pem` and `fingerprint`."""
    from fieldapp.sharing.authority import of

    return of(current.folder().path)
