"""Rapid-clearance marks: recording one, and its picture to copy onto a wall."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine.text import fold
from fieldapp.drawing.sketch import figure_png
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import clearances, work
from fieldapp.web import current, downloads, saving, visitor

pages = current.incident_pages("clearances")


@pages.app_template_global()
def clearances_of(worksite_id: str) -> list[Record]:
    return [_shown(mark) for mark in clearances.of(current.state(), worksite_id)]


@pages.route("/worksites/<worksite_id>/clearances/new", methods=["GET", "POST"])
def new(worksite_id: str) -> ResponseReturnValue:
    worksite = current.state().get("worksite", worksite_id)
    names = [team["name"] for team in current.state().find("team")]
    typed = "team_name" in request.form or not names
    form = definition("app-clearance").fitted(
        choices={"team": [Choice(name, name) for name in names]},
        without=["team" if typed else "team_name"],
    )
    letter = request.args.get("letter")
    start = {
        "letter": letter if letter in clearances.MEANINGS else None,
        "team": _likely_team(worksite, names),
        "team_name": visitor.identity()["unit"],
    }

    def save(tx: Transaction, sheet: Sheet) -> str:
        values = {"team": sheet.values.get("team_name")} | sheet.values
        return url_for(".show", clearance_id=clearances.add(tx, worksite_id, values))

    back = url_for("worksites.show", worksite_id=worksite_id)
    return saving.fill(form, start, save, subject=worksite["code"], back=back, tab="worksites")


@pages.get("/clearances/<clearance_id>")
def show(clearance_id: str) -> ResponseReturnValue:
    mark = clearances.get(current.state(), clearance_id)
    worksite = current.state().get("worksite", mark["worksite"])
    return render_template("clearances/show.html", mark=_shown(mark), worksite=worksite)


@pages.get("/clearances/<clearance_id>/mark.png")
def picture(clearance_id: str) -> ResponseReturnValue:
    figure = clearances.figure(current.state(), current.state().get("clearance", clearance_id))
    return downloads.picture(figure, lambda: figure_png(figure, 900))


@pages.post("/clearances/<clearance_id>/remove")
def remove(clearance_id: str) -> ResponseReturnValue:
    worksite_id = current.state().get("clearance", clearance_id)["worksite"]
    back = url_for("worksites.show", worksite_id=worksite_id)
    return saving.tap(lambda tx: clearances.remove(tx, clearance_id), back)


def _shown(mark: Record) -> Record:
    warning = clearances.contradiction(current.state(), mark)
    return mark | {"meaning": _(clearances.MEANINGS[mark["letter"]]), "warning": warning}


def _likely_team(worksite: Record, names: list[str]) -> str | None:
    """The only one at work here, else the visitor's own, else the only one there is."""
    here = [name for name, job in work.crews(current.state(), worksite) if not job.until]
    own = [name for name in names if fold(name) == fold(visitor.identity()["unit"] or "")]
    return next((found[0] for found in (here, own, names) if len(found) == 1), None)
