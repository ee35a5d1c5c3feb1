"""Statuses, contacts and the taking of command: one tap each."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.statuses import LABELS
from fieldapp.doctrine.text import fold
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import command_chain, contacts, statuses, teams
from fieldapp.web import current, saving, visitor
from fieldapp.web.listing import paged

pages = current.incident_pages("statuses")
_CODES = {str(code): code for code in LABELS}


@pages.app_context_processor
def _helpers() -> dict[str, object]:
    return {"STATUSES": LABELS, "contacts": contacts, "command_chain": command_chain}


@pages.app_template_global()
def suggested_call_sign() -> str | None:
    """That of whoever is at the screen, unless they already command."""
    who = visitor.identity()
    call_sign: str | None = who["unit"] or who["role"]
    return None if not call_sign or command_chain.holds(current.state(), call_sign) else call_sign


@pages.get("/statuses")
def index() -> ResponseReturnValue:
    """One's own team first. The order never depends on a status, so no key moves under a finger."""
    state, own = current.state(), fold(visitor.identity()["unit"] or "")
    asked, search = request.args.get("team"), fold(request.args.get("q", ""))
    found = sorted(
        (t for t in state.find("team") if asked in (None, t["id"]) and search in fold(t["name"])),
        key=lambda team: (fold(team["name"]) != own, fold(team["name"])),
    )
    page = paged(
        lambda offset, size: [teams.standing_of(state, t) for t in found[offset : offset + size]]
    )
    return render_template(
        "deadlines/statuses.html", page=page, timers=contacts.timers(state, page.rows)
    )


@pages.post("/teams/<team_id>/status")
def give(team_id: str) -> ResponseReturnValue:
    code = _CODES.get(request.form.get("code", ""), 0)
    return saving.tap(lambda tx: statuses.give(tx, team_id, code), url_for(".index"))


@pages.post("/teams/<team_id>/contact")
def contact(team_id: str) -> ResponseReturnValue:
    return saving.tap(lambda tx: contacts.made(tx, team_id), url_for("teams.index"))


@pages.post("/cos/take")
def take() -> ResponseReturnValue:
    call_sign = request.form.get("call_sign", "")
    return saving.tap(lambda tx: command_chain.take(tx, call_sign), url_for("messages.index"))


@pages.route("/cos", methods=["GET", "POST"])
def command() -> ResponseReturnValue:
    back = url_for("messages.index")

    def save(tx: Transaction, sheet: Sheet) -> str:
        command_chain.take(tx, sheet.values["call_sign"])
        return back

    start = {"call_sign": suggested_call_sign()}
    return saving.fill(definition("app-cos"), start, save, back=back, tab="messages")
