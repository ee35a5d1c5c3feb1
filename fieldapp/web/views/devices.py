"""Inviting people into this incident, and the devices that have joined."""

from flask import g, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.web import access, current, lan, qr

pages = current.incident_pages("devices", "/devices")
_INVITATION = "/invitations/<any(leader, chief, commander, display):role>"


@pages.get("")
def index() -> ResponseReturnValue:
    return render_template(
        "devices/index.html",
        origins=lan.addresses(),
        invitations=access.invitations().open(g.incident_id),
        devices=access.devices().of(g.incident_id),
        qr=qr.svg,
    )


@pages.post(_INVITATION)
def invite(role: str) -> ResponseReturnValue:
    access.invitations().invite(g.incident_id, role)
    return redirect(url_for(".index"), 303)


@pages.post(f"{_INVITATION}/cancel")
def cancel(role: str) -> ResponseReturnValue:
    access.invitations().cancel(g.incident_id, role)
    return redirect(url_for(".index"), 303)


@pages.post("/<device_id>/revoke")
def revoke(device_id: str) -> ResponseReturnValue:
    """The code that let the device in may still be good, so it ends too."""
    role = access.devices().revoke(g.incident_id, device_id).role
    access.invitations().cancel(g.incident_id, role)
    return redirect(url_for(".index"), 303)
