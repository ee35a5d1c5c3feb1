"""Beside the Belgian report: its code tables, and the yearly table."""

from collections import Counter

from flask import abort, g, render_template, request
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import belgian_codes
from fieldapp.exchange import belgian
from fieldapp.forms.types import LINE_LIMIT
from fieldapp.language import _
from fieldapp.web import access, current, downloads

pages = current.incident_pages("belgian", "/documents/belgian")


@pages.get("/codes")
def codes() -> ResponseReturnValue:
    search = request.args.get("q", "")[:LINE_LIMIT]
    found = {
        table: [each for each in belgian_codes.codes(table) if each.answers(search)]
        for table in belgian_codes.TABLES
    }
    return render_template(
        "belgian/codes.html", titles=belgian_codes.TABLES, found=found, search=search
    )


@pages.get("/years")
def years() -> ResponseReturnValue:
    reports, unreadable = _within_reach()
    return render_template(
        "belgian/years.html",
        years=Counter(each.year for each in reports),
        exercises=Counter(each.year for each in reports if each.incident.get("exercise")),
        unreadable=unreadable,
        own_only=access.is_shared(),
    )


@pages.get("/years/<int:year>")
def table(year: int) -> ResponseReturnValue:
    reports = [each for each in _within_reach().reports if each.year == year]
    if not reports:
        abort(404, _("No report was issued for that year."))
    name = f"rapports intervention {year}"
    return downloads.attachment(belgian.table(reports), name, "csv", "text/csv")


def _within_reach() -> belgian.Gathered:
    folder = current.folder()
    own = [g.incident_id]
    return belgian.gather(folder, own if access.is_shared() else folder.incident_ids())
