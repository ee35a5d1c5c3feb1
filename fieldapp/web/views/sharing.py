"""The switch that serves other devices, and the guide that has them trust this tablet."""

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.web import current, lan, qr

pages = Blueprint("sharing", __name__)
_SYSTEMS = {"Android": "android", "iPhone": "ios", "iPad": "ios", "Windows": "windows"}


@pages.get("/sharing")
def index() -> ResponseReturnValue:
    _only_on_the_tablet()
    sharing = lan.sharing()
    problem = sharing.follow() if sharing else None
    addresses, incident = lan.addresses(), current.folder().current
    return render_template(
        "sharing/index.html",
        on=sharing is not None and sharing.on,
        problem=problem,
        addresses={each: each.replace("https:", "http:") + url_for(".trust") for each in addresses},
        authority=lan.authority() if addresses else None,
        qr=qr.svg,
        devices=url_for("devices.index", incident=incident) if incident else None,
    )


@pages.post("/sharing")
def switch() -> ResponseReturnValue:
    _only_on_the_tablet()
    sharing = lan.sharing()
    if sharing is None:
        raise Refusal(_("Sharing needs the app to be started by “fieldapp serve”."))
    if request.form.get("to") not in ("on", "off"):
        abort(400)
    sharing.switch(request.form["to"] == "on")
    return redirect(url_for(".index"), 303)


@pages.get("/trust")
def trust() -> ResponseReturnValue:
    agent = request.user_agent.string
    shared = request.environ.get("fieldapp.shared")
    return render_template(
        "sharing/trust.html",
        authority=lan.authority(),
        system=next((system for word, system in _SYSTEMS.items() if word in agent), None),
        onward=f"https://{request.host}/" if shared else url_for(".index"),
    )


@pages.get("/trust/fieldapp.crt")
def certificate() -> ResponseReturnValue:
    """Not as an attachment: Safari offers to install only what it is asked to show."""
    authority = lan.authority()
    response = Response(authority.der, mimetype="application/x-x509-ca-cert")
    name = authority.name.replace(" ", "-")
    response.headers.set("Content-Disposition", "inline", filename=f"{name}.crt")
    return response


def _only_on_the_tablet() -> None:
    """A fingerprint proves something only on the tablet's own screen."""
    if request.environ.get("fieldapp.shared"):
        abort(403, _("Sharing is set on the tablet itself."))
