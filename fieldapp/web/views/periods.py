"""Operational periods."""

from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import periods
from fieldapp.web import current, saving

pages = current.incident_pages("periods", "/periods")


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    return render_template(
        "command/periods.html",
        periods=periods.every(state),
        running=periods.at(state, current.moment().now),
        clashing=periods.clashing(state),
        briefs=state.find("handover"),
    )


@pages.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    back = url_for(".index")

    def save(tx: Transaction, sheet: Sheet) -> str:
        periods.create(tx, sheet.values)
        return back

    start = periods.proposed(current.state(), current.moment().now)._asdict()
    return saving.fill(definition("app-period"), start, save, back=back, tab="command")


@pages.route("/<period_id>", methods=["GET", "POST"])
def edit(period_id: str) -> ResponseReturnValue:
    period, back = current.state().get("period", period_id), url_for(".index")

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(tx.get("period", period_id))
        periods.change(tx, period_id, sheet.changes)
        return back

    title = _("Period %(number)s", number=period["number"])
    form = definition("app-period")
    return saving.fill(form, period, save, title=title, back=back, tab="command")
