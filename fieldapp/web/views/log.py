"""The log: reading it, adding a note, and undoing or retiming what it shows."""

from flask import render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import amendments, log
from fieldapp.operations.behaviours import behaviour
from fieldapp.refusal import NotFound
from fieldapp.web import current, downloads, saving
from fieldapp.web.listing import paged

pages = current.incident_pages("log")


@pages.get("/log")
def index() -> ResponseReturnValue:
    worksite = _worksite()
    about = worksite["id"] if worksite else None
    lines = paged(lambda offset, size: log.lines(current.state(), about, offset, size))
    return render_template("log/index.html", lines=lines, worksite=worksite)


@pages.get("/log.pdf")
def pdf() -> ResponseReturnValue:
    return downloads.pdf(log.page(current.state(), _worksite()))


@pages.route("/log/new", methods=["GET", "POST"])
def note() -> ResponseReturnValue:
    worksite = _worksite() or {}
    back = _back()

    def save(tx: Transaction, sheet: Sheet) -> str:
        log.add_note(tx, sheet.values["text"], worksite.get("id"))
        return back

    form = definition("app-note")
    return saving.fill(form, {}, save, subject=worksite.get("code"), back=back, tab="command")


@pages.route("/log/<submission>", methods=["GET", "POST"])
def action(submission: str) -> ResponseReturnValue:
    """One action, with the ways to amend it."""
    lines = log.lines_of(current.state(), submission)
    if not lines:
        raise NotFound(_("That action is not in this incident’s log."))
    back = _back()

    def accept(sheet: Sheet) -> ResponseReturnValue:
        if "at" in sheet.changes:
            saving.submit(
                lambda tx: amendments.retime(tx, submission, sheet.values["at"] or tx.now)
            )
        return saving.done(back)

    return saving.ask(
        saving.sheet_of(definition("app-when"), {"at": lines[0]["at"]}),
        accept,
        "log/action.html",
        lines=lines,
        worksite=current.state().peek("worksite", lines[0]["worksite"]),
        amendable=amendments.is_amendable(current.state(), submission),
        back=back,
    )


@pages.post("/log/<submission>/<any(undo, restore):change>")
def amend(submission: str, change: str) -> ResponseReturnValue:
    use_case = amendments.undo if change == "undo" else amendments.restore
    back = current.local_address(request.form.get("_back"), url_for(".index"))

    def act(tx: Transaction) -> str:
        use_case(tx, submission)
        # The page that this was tapped on may be about something that is now undone.
        gone = [each for each in amendments.withdrawn_by(tx, submission) if each["id"] in back]
        if not gone:
            return back
        home = tx.peek("worksite", gone[0].get("worksite") or gone[0].get("parent"))
        if home and not home["withdrawn"]:
            return url_for("worksites.show", worksite_id=home["id"])
        if gone[0].get("subject") and gone[0].get("form"):
            spoken = behaviour(gone[0]["form"]).spoken
            return url_for("messages.index" if spoken else "documents.index")
        return url_for("worksites.index")

    return saving.done(saving.submit(act))


def _worksite() -> Record | None:
    asked = request.args.get("worksite")
    return current.state().get("worksite", asked) if asked else None


def _back() -> str:
    return current.local_address(request.args.get("back"), url_for(".index"))
