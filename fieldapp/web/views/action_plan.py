"""A period's incident action plan (PAI)."""

from flask import redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.pictures import MAP
from fieldapp.forms.sheet import Page
from fieldapp.operations import action_plan, periods
from fieldapp.operations.action_plan import Piece
from fieldapp.operations.pages import page_of
from fieldapp.printing.pdf import Part, bind
from fieldapp.web import current, downloads, live_pictures

pages = current.incident_pages("action_plan", "/action-plan")


@pages.get("")
def index() -> ResponseReturnValue:
    if period := periods.nearest(current.state(), current.moment().now):
        return redirect(url_for(".show", period_id=period["id"]))
    return render_template("documents/action_plan.html", tab="command")


@pages.get("/<period_id>")
def show(period_id: str) -> ResponseReturnValue:
    state = current.state()
    period = state.get("period", period_id)
    return render_template(
        "documents/action_plan.html",
        period=period,
        periods=periods.every(state),
        pieces=action_plan.pieces(state, period, current.moment().now),
        tab="command",
    )


@pages.get("/<period_id>.pdf")
def pdf(period_id: str) -> ResponseReturnValue:
    state, now = current.state(), current.moment().now
    period = state.get("period", period_id)
    plan = action_plan.pieces(state, period, now)
    cover = action_plan.cover(state, period, plan, now)
    content = bind(cover, [Part(each.title, _pages(each), each.lacks) for each in plan])
    return downloads.attachment(content, f"PAI {cover.subject}", "pdf", "application/pdf")


def _pages(piece: Piece) -> list[Page]:
    if piece.form_id:
        return [live_pictures.page(piece.document)] if piece.document else []
    content = live_pictures.png(MAP)
    values = {"map": {"png": content}}
    return [page_of(current.state(), definition("app-report-map"), values, "")] if content else []
