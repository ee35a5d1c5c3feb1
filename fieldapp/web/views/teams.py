"""Teams and their states."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import sectors, teams
from fieldapp.web import current, saving

pages = current.incident_pages("teams", "/teams")


@pages.get("")
def index() -> ResponseReturnValue:
    state = current.state()
    return render_template(
        "command/teams.html",
        standings=teams.standings(state),
        sectors={sector["id"]: sector for sector in state.find("sector")},
        class_field=definition("app-team").field("team_class"),
    )


@pages.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    back = current.local_address(request.args.get("back"), url_for(".index"))

    def save(tx: Transaction, sheet: Sheet) -> str:
        teams.create(tx, sheet.values)
        return back

    start = {"state": "available"}
    return saving.fill(_form(), start, save, title=_("New team"), back=back, tab="command")


@pages.route("/<team_id>", methods=["GET", "POST"])
def edit(team_id: str) -> ResponseReturnValue:
    team, back = teams.editable(current.state(), team_id), url_for(".index")

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(teams.editable(tx, team_id))
        teams.change(tx, team_id, sheet.changes)
        return back

    return saving.fill(_form(), team, save, subject=team["name"], back=back, tab="command")


def _form() -> Definition:
    lists = {
        "state": [Choice(value, _(name)) for value, name in teams.STATES.items()],
        "sector": sectors.choices(current.state()),
    }
    return definition("app-team").fitted(
        choices=lists, without=[] if lists["sector"] else ["sector"]
    )
