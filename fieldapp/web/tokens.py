"""The API's tokens. Each reads one incident, and is kept as a device is: by its hash."""

from flask import current_app, request

from fieldapp.sharing.devices import Device, Devices
from fieldapp.web import current


def every() -> Devices:
    folder = current.folder()
    if "tokens" not in current_app.extensions:
        kept = Devices(folder.path / "sharing" / "tokens.json", folder.clock)
        current_app.extensions.setdefault("tokens", kept)
    found: Devices = current_app.extensions["tokens"]
    return found


def presented() -> Device | None:
    """As a bearer token, as a password, or in the address for programs that can send neither."""
    given = request.authorization
    token = (given and (given.token or given.password)) or request.args.get("token", "")
    return every().recognise(token)
