"""Making and revoking the API's tokens."""

from flask import g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.web import current, lan, saving, tokens

pages = current.incident_pages("api", "/api")


@pages.route("", methods=["GET", "POST"])
def index() -> ResponseReturnValue:
    def accept(sheet: Sheet) -> ResponseReturnValue:
        token = tokens.every().admit(g.incident_id, "api", sheet.values["name"])
        origins = dict.fromkeys([request.host_url.rstrip("/"), *lan.addresses()])
        return render_template("api/made.html", token=token, origins=origins)

    sheet = saving.sheet_of(definition("app-token"), {})
    context = {"back": url_for("files.index"), "tab": "command"}
    known = tokens.every().of(g.incident_id)
    return saving.ask(sheet, accept, "api/index.html", tokens=known, **context)


@pages.post("/<token_id>/revoke")
def revoke(token_id: str) -> ResponseReturnValue:
    tokens.every().revoke(g.incident_id, token_id)
    return redirect(url_for(".index"), 303)
