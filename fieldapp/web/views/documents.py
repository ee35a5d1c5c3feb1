"""Any official document: its lists, filling it in, issuing it and printing it.

`ref` is a draft's id; or, for a document not yet saved, a form's id with its subject in the query.
"""

from flask import redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import (
    adapted,
    document_sets,
    documents,
    issuing,
    periods,
    sectors,
    shelves,
)
from fieldapp.operations.behaviours import behaviour
from fieldapp.operations.documents import Document
from fieldapp.operations.pages import page_of
from fieldapp.operations.subjects import Subject
from fieldapp.web import access, current, downloads, live_pictures, saving, visitor
from fieldapp.web.listing import paged
from fieldapp.web.permissions import CHIEF

pages = current.incident_pages("documents", "/documents")


@pages.before_request
def _keep_confidential() -> None:
    named = request.view_args or {}
    ref = named.get("ref") or named.get("form_id")
    if ref and behaviour((current.state().peek("draft", ref) or {}).get("form", ref)).confidential:
        access.require(CHIEF)


@pages.app_context_processor
def _helpers() -> dict[str, object]:
    return {"behaviour": behaviour, "shelves": shelves}


@pages.app_template_global()
def document_address(view: str, document: Document) -> str:
    if document.draft:
        return url_for(f"documents.{view}", ref=document.draft["id"])
    return url_for(
        f"documents.{view}",
        ref=document.form_id,
        period=document.period_id,
        **document.subject.query,
    )


@pages.get("")
def index() -> ResponseReturnValue:
    return render_template(
        "documents/index.html",
        sets=document_sets.shown(current.incident()),
        forms=document_sets.forms(current.state()),
        faults=adapted.in_folder(current.folder().path).faults,
        counts=shelves.counts(current.state()),
    )


@pages.get("/forms/<form_id>")
def shelf(form_id: str) -> ResponseReturnValue:
    state = current.state()
    return render_template(
        "documents/shelf.html",
        form=adapted.offered(state, form_id),
        lines=paged(lambda offset, size: shelves.lines(state, offset, size, form=form_id)),
        sectors=sectors.every(state),
        coming=[each for each in periods.every(state) if each["start"] > current.moment().now],
    )


@pages.get("/forms/<form_id>.pdf")
def blank(form_id: str) -> ResponseReturnValue:
    form = adapted.offered(current.state(), form_id).fitted(current.incident()["edition"])
    return downloads.pdf(page_of(current.state(), form, {}, ""))


@pages.get("/about")
def about() -> ResponseReturnValue:
    state, subject = current.state(), Subject.of(request.args)
    return render_template(
        "documents/about.html",
        subject=subject,
        title=subject.title(state),
        lines=paged(lambda offset, size: shelves.lines(state, offset, size, subject=subject.key)),
        **_way_back(subject),
    )


@pages.get("/<ref>")
def show(ref: str) -> ResponseReturnValue:
    document = _open(ref)
    template = "messages/read.html" if document.behaviour.spoken else "documents/show.html"
    return render_template(template, document=document, **_way_from(document))


@pages.route("/<ref>/edit", methods=["GET", "POST"])
def edit(ref: str) -> ResponseReturnValue:
    document = _open(ref)
    if document.issue and request.method == "GET":
        return redirect(document_address("show", document))

    def save(tx: Transaction, sheet: Sheet) -> str:
        # A time that only defaults to now moves by itself, and is nobody's change.
        ticking = {} if document.draft else _times(sheet)
        sheet.check_against(issuing.current(tx, document).written | ticking)
        return url_for(".show", ref=issuing.save(tx, document, sheet.changes))

    context = {"document": document, "subject": document.heading, **_way_from(document)}
    return saving.fill(document.editable, document.written, save, "documents/edit.html", **context)


@pages.post("/<ref>/issue")
def issue(ref: str) -> ResponseReturnValue:
    document, seen = _open(ref), request.form.get("seen", "")
    drawn = live_pictures.drawn(document)  # first, so that nobody waits for it to save
    draft_id = saving.submit(lambda tx: issuing.issue(tx, document, seen, drawn))
    return saving.done(url_for(".show", ref=draft_id))


@pages.post("/<ref>/correct")
def correct(ref: str) -> ResponseReturnValue:
    document, reply = _open(ref), "reply" in request.form
    draft_id = saving.submit(lambda tx: issuing.correct(tx, document, reply))
    return saving.done(url_for(".edit", ref=draft_id))


@pages.post("/<ref>/carry")
def carry(ref: str) -> ResponseReturnValue:
    document = _open(ref)
    return saving.done(url_for(".edit", ref=saving.submit(lambda tx: issuing.carry(tx, document))))


@pages.post("/<ref>/discard")
def discard(ref: str) -> ResponseReturnValue:
    # Not through `_open`: a repeat of this request must not find its draft gone.
    draft = current.state().get("draft", ref)
    document = documents.of_draft(current.state(), draft, current.moment().now)
    saving.submit(lambda tx: issuing.discard(tx, document))
    return saving.done(_way_from(document)["back"])


@pages.get("/<ref>.pdf")
def pdf(ref: str) -> ResponseReturnValue:
    document = _open(ref)
    page = live_pictures.page(document)
    return downloads.pdf(page, name=f"{document.form.title} {document.heading}")


def _open(ref: str) -> Document:
    state, now = current.state(), current.moment().now
    if "-" not in ref:
        return documents.saved(state, ref, now)
    signature = visitor.signature() | {"unit": visitor.identity()["unit"]}
    subject, period_id = Subject.of(request.args), request.args.get("period")
    return documents.new(state, ref, subject, now, signature, period_id)


def _times(sheet: Sheet) -> dict[str, object]:
    return {key: it for key, it in sheet.values.items() if sheet.form.field(key).type == "time"}


def _way_back(subject: Subject) -> dict[str, str]:
    if worksite := subject.worksite(current.state()):
        return {"back": url_for("worksites.show", worksite_id=worksite["id"]), "tab": "worksites"}
    return {"back": url_for(".index"), "tab": "command"}


def _way_from(document: Document) -> dict[str, str]:
    way = _way_back(document.subject)
    if way["tab"] == "worksites":
        return way
    if document.behaviour.spoken:
        return {"back": url_for("messages.index"), "tab": "messages"}
    return way | {"back": url_for(".shelf", form_id=document.form_id)}
