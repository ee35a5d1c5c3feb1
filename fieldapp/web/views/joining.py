"""Joining an incident from another device, and leaving it."""

from flask import Blueprint, make_response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from werkzeug.wrappers import Response

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.web import access, current, saving, visitor

pages = Blueprint("joining", __name__)


@pages.route("/join", methods=["GET", "POST"])
def join() -> ResponseReturnValue:
    if not access.is_shared():
        return redirect(url_for("home.shortcut"), 303)
    start = visitor.identity() | {"code": request.args.get("code", "")[:20]}
    sheet = saving.sheet_of(definition("app-join"), start)
    return saving.ask(sheet, _admit, "joining/join.html")


def _admit(sheet: Sheet) -> Response:
    invitation = access.invitations().accept(sheet.values["code"], request.remote_addr or "")
    who = {"person": sheet.values["person"], "unit": sheet.values["unit"]}
    token = access.devices().admit(
        invitation.incident, invitation.role, visitor.author(who), access.device()
    )
    first = "command.index" if invitation.role == "display" else "worksites.index"
    address = url_for(first, incident=invitation.incident)
    # A whole page load, since scripts set themselves up for one incident and one role.
    response = Response(headers={"HX-Redirect": address}) if current.htmx else None
    response = response or redirect(address, 303)
    visitor.set_cookie(response, access.COOKIE, token)
    return visitor.remember(response, **who)


@pages.route("/leave", methods=["GET", "POST"])
def leave() -> ResponseReturnValue:
    """Open to a stranger too: a revoked device still holds data to wipe."""
    if not access.is_shared():
        return redirect(url_for("home.shortcut"), 303)
    if request.method != "POST":
        return render_template("joining/leave.html")
    if joined := access.device():
        access.devices().revoke(joined.incident, joined.id)
    response = make_response("", 204, {"Clear-Site-Data": '"cache", "storage"'})
    response.delete_cookie(access.COOKIE, secure=True)
    return visitor.forget(response)
