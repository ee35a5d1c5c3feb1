"""Victim locations, their marks, and the pictures to copy onto a wall."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.state import Record
from fieldapp.journal.summary import timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import victims, work
from fieldapp.operations.consistency import mark_at
from fieldapp.refusal import Refusal
from fieldapp.web import choices, current, downloads, saving

pages = current.incident_pages("marking")


@pages.route("/worksites/<worksite_id>/locations/new", methods=["GET", "POST"])
def new(worksite_id: str) -> ResponseReturnValue:
    worksite = current.state().get("worksite", worksite_id)
    back = url_for("worksites.show", worksite_id=worksite_id)

    def save(tx: Transaction, sheet: Sheet) -> str:
        _refuse_second_placing(tx, worksite_id)
        victims.add_location(tx, worksite_id, sheet.values)
        return back

    form = definition("app-location").fitted(choices={"arrow": choices.arrows()})
    return saving.fill(form, {}, save, subject=worksite["code"], back=back, tab="worksites")


@pages.route("/locations/<location_id>/edit", methods=["GET", "POST"])
def edit(location_id: str) -> ResponseReturnValue:
    location = current.state().get("location", location_id)
    back = url_for(".location", location_id=location_id)

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(tx.get("location", location_id))
        victims.describe_location(tx, location_id, sheet.changes)
        return back

    form = definition("app-location").fitted(
        choices={"arrow": choices.arrows()}, without=("live", "dead", "at")
    )
    return saving.fill(form, location, save, subject=_name(location), back=back, tab="worksites")


@pages.route("/locations/<location_id>", methods=["GET", "POST"])
def location(location_id: str) -> ResponseReturnValue:
    """The V, large, with the form for any mark. The worksite's one-tap buttons post here too."""
    state = current.state()
    record = state.get("location", location_id)
    back = url_for("worksites.show", worksite_id=record["worksite"])

    def save(tx: Transaction, sheet: Sheet) -> str:
        opened = victims.mark(tx, location_id, sheet.values["type"], sheet.values["people"])
        return url_for("victims.edit", victim_id=opened[0], back=back) if len(opened) == 1 else back

    return saving.fill(
        definition("app-mark"),
        {"people": 1},
        save,
        "worksites/location.html",
        title=_name(record),
        location=victims.Location(record, mark_at(state, record)),
        back=back,
    )


@pages.get("/locations/<location_id>/mark.png")
def victim_picture(location_id: str) -> ResponseReturnValue:
    from fieldapp.drawing.marks import victim_png

    record = current.state().get("location", location_id)
    mark, arrow = mark_at(current.state(), record), record.get("arrow")
    return downloads.picture((mark.lines, arrow), lambda: victim_png(mark, arrow))


@pages.get("/worksites/<worksite_id>/mark")
def box(worksite_id: str) -> ResponseReturnValue:
    worksite = current.state().get("worksite", worksite_id)
    return render_template("worksites/mark.html", worksite=worksite)


@pages.get("/worksites/<worksite_id>/mark.png")
def box_picture(worksite_id: str) -> ResponseReturnValue:
    from fieldapp.drawing.marks import worksite_png

    mark = work.box_mark(current.state(), current.state().get("worksite", worksite_id))
    return downloads.picture(mark, lambda: worksite_png(mark))


def _refuse_second_placing(tx: Transaction, worksite_id: str) -> None:
    """The one-tap V marks people who are already counted. From a stale page it would add them."""
    if seen := request.form.get("_unmarked"):
        unmarked = timeline(tx, tx.get("worksite", worksite_id)).headcount.live_unmarked
        if seen != str(unmarked):
            message = _(
                "Meanwhile the live victims with no V became %(num)s. Check before you save.",
                num=unmarked,
            )
            raise Refusal(message, "live")


def _name(location: Record) -> str:
    code = current.state().get("worksite", location["worksite"])["code"]
    return f"{code} V{location['number']}"
