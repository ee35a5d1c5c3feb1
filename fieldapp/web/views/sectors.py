"""Sectors and sub-sectors."""

from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import sectors, zones
from fieldapp.web import current, saving

pages = current.incident_pages("sectors", "/sectors")


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    return render_template(
        "command/sectors.html", sectors=sectors.every(state), advice=zones.advice(state)
    )


@pages.route("/new", methods=["GET", "POST"], defaults={"parent_id": None})
@pages.route("/<parent_id>/parts/new", methods=["GET", "POST"])
def new(parent_id: str | None) -> ResponseReturnValue:
    state, back = current.state(), url_for(".index")

    def save(tx: Transaction, sheet: Sheet) -> str:
        sectors.create(tx, sheet.values, parent_id)
        return back

    return saving.fill(
        definition("app-sector").fitted(without=["letter"] if parent_id else []),
        {"letter": sectors.next_letter(state)},
        save,
        title=_("New sub-sector") if parent_id else _("New sector"),
        subject=sectors.scope_title(state, parent_id) if parent_id else None,
        back=back,
        tab="command",
    )


@pages.route("/<sector_id>", methods=["GET", "POST"])
def edit(sector_id: str) -> ResponseReturnValue:
    state, back = current.state(), url_for(".index")

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(tx.get("sector", sector_id))
        sectors.change(tx, sector_id, sheet.changes)
        return back

    return saving.fill(
        definition("app-sector").fitted(without=["letter", "at"]),
        state.get("sector", sector_id),
        save,
        title=sectors.scope_title(state, sector_id),
        back=back,
        tab="command",
    )
