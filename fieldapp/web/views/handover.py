"""The handover brief."""

from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.sheet import Sheet
from fieldapp.operations import handover, handover_facts, sectors
from fieldapp.web import current, downloads, saving, visitor

pages = current.incident_pages("handover", "/handovers")


@pages.route("/new", methods=["GET", "POST"])
def new() -> ResponseReturnValue:
    state, now = current.state(), current.moment().now

    def accept(sheet: Sheet) -> ResponseReturnValue:
        from fieldapp.maps import basemaps, paper

        basemap = basemaps.active(current.folder())
        map_png = paper.report_png(state, sectors.WHOLE_INCIDENT, basemap, now)
        brief_id = saving.submit(lambda tx: handover.give(tx, sheet.values, map_png))
        return saving.done(url_for(".show", brief_id=brief_id))

    known = handover_facts.known(state, now)
    start = {"outgoing": visitor.identity()["person"] or handover.last_incoming(state)}
    sheet = saving.sheet_of(handover.form(known), start)
    context = {"known": known, "back": url_for("periods.index"), "tab": "command"}
    return saving.ask(sheet, accept, "command/handover.html", **context)


@pages.get("/<brief_id>")
def show(brief_id: str) -> ResponseReturnValue:
    brief = current.state().get("handover", brief_id)
    page = handover.page(current.state(), brief)
    return render_template("command/brief.html", brief=brief, page=page)


@pages.get("/<brief_id>.pdf")
def pdf(brief_id: str) -> ResponseReturnValue:
    return downloads.pdf(handover.page(current.state(), current.state().get("handover", brief_id)))
