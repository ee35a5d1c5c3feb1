"""Who is asking, and whether they may. It is settled before any incident's file is opened."""

import html
import re
from urllib.parse import urlsplit

from flask import Flask, Response, abort, current_app, g, make_response, render_template, request
from werkzeug.exceptions import HTTPException

from fieldapp.language import _
from fieldapp.sharing.devices import Device, Devices
from fieldapp.sharing.invitations import Invitations
from fieldapp.web import current, permissions
from fieldapp.web.permissions import STRANGER, TABLET, Rank

COOKIE = "__Host-fieldapp_device"
_LINK = re.compile(r'(<a\b[^>]*?) href="(/[^"]*)"')


def install(app: Flask) -> None:
    folder = app.extensions["folder"]
    app.extensions["devices"] = Devices(folder.path / "sharing" / "devices.json", folder.clock)
    app.extensions["invitations"] = Invitations(folder.clock)
    app.before_request(_check)
    app.after_request(_unlink)
    app.jinja_env.globals.update(
        may=may, may_open=may_open, joined=device, roles=roles, is_shared=is_shared
    )


def roles() -> dict[str, str]:
    return {
        "leader": _("Team leader"),
        "chief": _("Sector chief"),
        "commander": _("Column commander"),
        "display": _("Read-only display"),
    }


def devices() -> Devices:
    found: Devices = current_app.extensions["devices"]
    return found


def invitations() -> Invitations:
    found: Invitations = current_app.extensions["invitations"]
    return found


def is_shared() -> bool:
    """Whether the request came through the listener for other devices."""
    return bool(request.environ.get("fieldapp.shared"))


def device() -> Device | None:
    """None for a stranger, and for the tablet's own browser."""
    if "device" not in g:
        g.device = devices().recognise(request.cookies.get(COOKIE, "")) if is_shared() else None
    found: Device | None = g.device
    return found


def rank() -> Rank:
    if not is_shared():
        return TABLET
    joined = device()
    return Rank[joined.role.upper()] if joined else STRANGER


def home_incident() -> str | None:
    joined = device()
    return joined.incident if joined else current.folder().current


def may(endpoint: str) -> bool:
    rules = current_app.url_map.iter_rules(endpoint)
    return all(rank() >= permissions.needed(rule) for rule in rules)


def may_open(address: str, method: str = "GET") -> bool:
    """For hiding a link or a button. One that leads to no route of ours is left alone."""
    if rank() is TABLET:
        return True
    try:
        routes = current_app.url_map.bind("")
        rule, _values = routes.match(urlsplit(address).path or request.path, method, True)
    except HTTPException:
        return True
    return rank() >= permissions.needed(rule)


def _check() -> Response | None:
    if request.url_rule is None or rank() is TABLET:
        return None
    needed, joined = permissions.needed(request.url_rule), device()
    if needed is STRANGER and "incident_id" not in g:
        return None
    if joined is None:
        return _ask_to_join()
    if g.get("incident_id", joined.incident) != joined.incident:
        abort(403, _("This device has joined another incident."))
    require(needed)
    return None


def require(needed: Rank) -> None:
    if rank() < needed:
        abort(403, _refusal(needed))


def _refusal(needed: Rank) -> str:
    if needed is TABLET:
        return _("This can be done only on the tablet that holds the incident.")
    return _(
        "Your role does not allow this. It takes: %(role)s.", role=roles()[needed.name.lower()]
    )


def _ask_to_join() -> Response:
    """Over a form, only a strip: what was typed stays, to be saved after joining again."""
    if not current.htmx:
        wipe = {"Clear-Site-Data": '"cache"'} if COOKIE in request.cookies else {}
        return make_response(render_template("joining/stranger.html"), 401, wipe)
    response = make_response(render_template("joining/_stranger.html"), 401)
    response.headers.update(
        {"HX-Retarget": "#toast", "HX-Reswap": "innerHTML show:none", "HX-Reselect": ".toast"}
    )
    return response


def _unlink(response: Response) -> Response:
    """A row or a figure stays on show when its role may not follow it, but is no longer a link."""
    if device() and response.mimetype == "text/html" and not response.direct_passthrough:
        page = response.get_data(as_text=True)
        response.set_data(
            _LINK.sub(lambda a: a[0] if may_open(html.unescape(a[2])) else a[1], page)
        )
    return response
