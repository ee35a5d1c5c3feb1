"""An incident's own settings, and the signal that its pages watch."""

from flask import abort, redirect, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import incidents
from fieldapp.web import current, saving

pages = current.incident_pages("incident")


@pages.get("/")
def index() -> ResponseReturnValue:
    return redirect(url_for("worksites.index"))


@pages.get("/<path:_rest>")
def unknown(_rest: str) -> ResponseReturnValue:
    """A wrong address keeps its incident's tabs and exercise mark."""
    abort(404)


@pages.get("/version")
def version() -> ResponseReturnValue:
    return {"version": current.state().version, "now": current.moment().now}


@pages.route("/settings", methods=["GET", "POST"])
def settings() -> ResponseReturnValue:
    back = current.local_address(request.args.get("back"), url_for("command.index"))

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(tx.incident)
        incidents.change(tx, sheet.changes)
        return back

    page = "ending/settings.html"
    context = {"title": _("Incident settings"), "back": back, "tab": "command"}
    return saving.fill(incidents.form(), current.incident(), save, page, **context)
