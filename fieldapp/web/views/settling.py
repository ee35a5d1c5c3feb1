"""The list of what tablets disagree on (à régler)."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.operations import disputes
from fieldapp.web import current, saving

pages = current.incident_pages("settling", "/settle")
_SHOWN = 30


@pages.app_template_global()
def to_settle(worksite_id: str | None = None) -> int:
    return disputes.count(current.state(), worksite_id)


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    worksite = state.peek("worksite", request.args.get("worksite"))
    found = disputes.every(state)
    chosen = [each for each in found if not worksite or worksite["id"] in each.worksites]
    return render_template(
        "settling/index.html",
        disputes=chosen[:_SHOWN],
        more=len(chosen[_SHOWN:]),
        elsewhere=len(found) - len(chosen),
        worksite=worksite,
    )


@pages.post("")
def settle() -> ResponseReturnValue:
    asked = [request.form.get(name, "") for name in ("dispute", "remedy", "seen")]
    return saving.tap(lambda tx: disputes.settle(tx, *asked), url_for(".index"))
