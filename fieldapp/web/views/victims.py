"""The Victimes tab: the register and its lines."""

from flask import redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import document_sets, register, sectors, shelves, worksite_list
from fieldapp.web import current, downloads, saving
from fieldapp.web.listing import paged

pages = current.incident_pages("victims")
_EXTRICATION = "sd-extrication"


@pages.app_template_global()
def uses_booklet() -> bool:
    return "sd" in document_sets.switched_on(current.incident())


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
    context = {"title": title, "subject": code, "back": back, "tab": "victims", "victim": victim}
    return saving.fill(form, victim, save, "victims/edit.html", **context)


@pages.get("/victims/<victim_id>/extrication")
def extrication(victim_id: str) -> ResponseReturnValue:
    """The victim's own form if there is one, so that nobody starts a second."""
    for line in shelves.lines(current.state(), size=1, form=_EXTRICATION, victim=victim_id):
        return redirect(url_for("documents.show", ref=line.id))
    return redirect(url_for("documents.edit", ref=_EXTRICATION, victim=victim_id))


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
