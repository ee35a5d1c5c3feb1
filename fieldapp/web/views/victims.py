"""The Victimes tab: the register and its lines."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import register, sectors, worksite_list
from fieldapp.web import current, downloads, saving
from fieldapp.web.listing import paged

pages = current.incident_pages("victims")


@pages.get("/victims")
def index() -> ResponseReturnValue:
    state, scope = current.state(), current.scope()
    search, triage = request.args.get("q", ""), request.args.get("triage", "")
    return render_template(
        "victims/_results.html" if current.htmx.target == "results" else "victims/index.html",
        lines=paged(
            lambda offset, size: register.lines(state, scope, search, triage, offset, size)
        ),
        totals=register.totals(state, scope),
        outstanding=worksite_list.outstanding(state, scope),
        handed_to=register.handed_to,
        sectors=sectors.every(state),
        scope=scope,
        scope_title=sectors.scope_title(state, scope),
    )


@pages.get("/victims.pdf")
def pdf() -> ResponseReturnValue:
    return downloads.pdf(register.page(current.state(), current.scope(), current.moment().now))


@pages.route("/victims/<victim_id>", methods=["GET", "POST"])
def edit(victim_id: str) -> ResponseReturnValue:
    victim = current.state().get("victim", victim_id)
    code = current.state().get("worksite", victim["worksite"])["code"]
    back = current.local_address(request.args.get("back"), url_for(".index"))

    def save(tx: Transaction, sheet: Sheet) -> str:
        sheet.check_against(tx.get("victim", victim_id))
        register.change(tx, victim_id, sheet.changes)
        return back

    title = _("Victim no. %(number)s", number=victim["number"])
    form = definition("app-victim")
    return saving.fill(form, victim, save, title=title, subject=code, back=back, tab="victims")


@pages.route("/worksites/<worksite_id>/victims/new", methods=["GET", "POST"])
def new(worksite_id: str) -> ResponseReturnValue:
    back = url_for("worksites.show", worksite_id=worksite_id)

    def save(tx: Transaction, sheet: Sheet) -> str:
        register.add(tx, worksite_id, sheet.values)
        return back

    return saving.fill(
        definition("app-victim"),
        {},
        save,
        title=_("Victim who was not trapped"),
        subject=current.state().get("worksite", worksite_id)["code"],
        back=back,
        tab="victims",
    )
