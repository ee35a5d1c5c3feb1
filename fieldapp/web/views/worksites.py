"""The Chantiers tab: the list, one worksite at a glance, and its description."""

import re

from flask import after_this_request, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import triage
from fieldapp.doctrine.text import fold
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.entry import Values
from fieldapp.journal.summary import timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import (
    classification,
    log,
    reports,
    sectors,
    victims,
    work,
    worksite_list,
    worksites,
)
from fieldapp.operations.consistency import contradictions
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import Refusal
from fieldapp.web import choices, current, saving, visitor
from fieldapp.web.listing import filters, paged

pages = current.incident_pages("worksites", "/worksites")
_HISTORY_LINES = 8


@pages.get("")
def index() -> ResponseReturnValue:
    state, chosen = current.state(), filters()
    return render_template(
        "worksites/_results.html" if current.htmx.target == "results" else "worksites/index.html",
        filters=chosen,
        worksites=paged(lambda offset, size: worksite_list.page(state, chosen, offset, size)),
        total=worksite_list.count(state, chosen),
        divided=worksite_list.count_divided(state, chosen),
        sectors=sectors.every(state),
    )


@pages.get("/<worksite_id>")
def show(worksite_id: str) -> ResponseReturnValue:
    state, edition = current.state(), current.incident()["edition"]
    worksite = state.get("worksite", worksite_id)
    story = timeline(state, worksite)
    return render_template(
        "worksites/show.html",
        worksite=worksite,
        reason=triage.reason(classification.category_of(worksite, edition), edition),
        lags=triage.lags_behind(worksite["letter"], worksite["trapped"]),
        count=story.headcount,
        contradictions=list(contradictions(state, worksite_id)),
        sector=state.peek("sector", worksite.get("sector")),
        parent=state.peek("worksite", worksite.get("parent")),
        sites=state.find("worksite", parent=worksite_id),
        locations=victims.locations(state, worksite_id),
        victims=state.find("victim", worksite=worksite_id),
        crews=work.crews(state, worksite),
        reports=reports.issued(state, WorksiteReport(worksite_id)),
        history=log.lines(state, worksite_id, size=_HISTORY_LINES),
    )


@pages.route("/new", methods=["GET", "POST"], defaults={"parent_id": None})
@pages.route("/<parent_id>/sites/new", methods=["GET", "POST"])
def new(parent_id: str | None) -> ResponseReturnValue:
    state = current.state()
    parent = state.get("worksite", parent_id) if parent_id else None
    start = {"sector": _likely_sector(), "numbered_by": _own_team()}

    def save(tx: Transaction, sheet: Sheet) -> str:
        worksite_id = worksites.create(tx, sheet.values | _painted_number(), parent_id)
        if not parent:
            after_this_request(lambda r: visitor.remember(r, sector=sheet.values.get("sector")))
        then = "classification.edit" if request.form.get("_then") == "classify" else ".show"
        return url_for(then, worksite_id=worksite_id)

    return saving.fill(
        _form(without=("sector", "numbered_by") if parent else ()),
        {"address": parent.get("address")} if parent else start,
        save,
        "worksites/new.html",
        title=_("New sub-site of %(code)s", code=parent["code"]) if parent else _("New worksite"),
        back=url_for(".show", worksite_id=parent_id) if parent else url_for(".index"),
    )


@pages.route("/<worksite_id>/edit", methods=["GET", "POST"])
def edit(worksite_id: str) -> ResponseReturnValue:
    worksite = current.state().get("worksite", worksite_id)
    back = url_for(".show", worksite_id=worksite_id)

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(tx.get("worksite", worksite_id))
        worksites.change(tx, worksite_id, sheet.changes)
        return back

    form = _form(without=("numbered_by", "at", *(["sector"] if worksite.get("parent") else [])))
    return saving.fill(
        form,
        worksite,
        save,
        "worksites/edit.html",
        subject=worksite["code"],
        back=back,
        tab="worksites",
    )


@pages.post("/<worksite_id>/pin")
def pin(worksite_id: str) -> ResponseReturnValue:
    pinned = request.form.get("pinned") == "yes"
    back = url_for(".show", worksite_id=worksite_id)
    return saving.tap(lambda tx: worksites.pin(tx, worksite_id, pinned), back)


@pages.post("/<worksite_id>/repainted")
def repainted(worksite_id: str) -> ResponseReturnValue:
    back = url_for(".show", worksite_id=worksite_id)
    return saving.tap(lambda tx: worksites.confirm_repainted(tx, worksite_id), back)


def _form(without: tuple[str, ...]) -> Definition:
    state = current.state()
    teams = state.find("team") if current.incident().get("team_codes") else []
    lists = {
        "sector": sectors.choices(state),
        "numbered_by": [Choice(team["id"], team["name"]) for team in teams],
        "arrow": choices.arrows(),
    }
    empty = [key for key, offered in lists.items() if not offered]
    return definition("app-worksite").fitted(choices=lists, without=[*without, *empty])


def _painted_number() -> Values:
    """The number that this browser took from its range while the server was out of reach."""
    text = request.form.get("_number")
    if not text:
        return {}
    if not re.fullmatch("[0-9]{1,6}", text):
        raise Refusal(_("“%(text)s” is not a worksite number.", text=text[:20]))
    return {"number": int(text), "holder": visitor.recall("holder")}


def _likely_sector() -> str | None:
    """The one that the list shows, else the one last used here, else the only one."""
    known = [sector["id"] for sector in current.state().find("sector")]
    guesses = (current.scope(), visitor.recall("sector"), *(known if len(known) == 1 else ()))
    return next((guess for guess in guesses if guess in known), None)


def _own_team() -> str | None:
    unit = fold(visitor.identity()["unit"] or "")
    return next((t["id"] for t in current.state().find("team") if fold(t["name"]) == unit), None)
