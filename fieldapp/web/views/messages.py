"""The Messages tab, and the taps of the reading view, which `documents.show` serves."""

from flask import redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from fieldapp.language import _
from fieldapp.operations import documents, messages, sectors, worksite_list
from fieldapp.operations.documents import Document
from fieldapp.operations.subjects import Subject
from fieldapp.refusal import NotFound
from fieldapp.web import current, saving, visitor
from fieldapp.web.listing import paged

pages = current.incident_pages("messages", "/messages")

_WORKSITES_SHOWN = 12


@pages.app_context_processor
def _helpers() -> dict[str, object]:
    return {"radio": messages}


@pages.app_template_global()
def message_address(view: str, document: Document) -> str:
    if document.draft:
        return url_for(f"messages.{view}", ref=document.draft["id"])
    return url_for(f"messages.{view}", ref=document.form_id, **document.subject.query)


@pages.get("")
def index() -> ResponseReturnValue:
    state, search = current.state(), request.args.get("q", "")
    at_work = worksite_list.Filters(state="active")
    return render_template(
        "messages/index.html",
        sectors=sectors.every(state),
        worksites=worksite_list.page(state, at_work, size=_WORKSITES_SHOWN),
        at_work=worksite_list.count(state, at_work),
        drafts=messages.drafts(state),
        sent=paged(lambda offset, size: messages.sent(state, search, offset, size)),
    )


@pages.get("/start")
def start() -> ResponseReturnValue:
    """The subject's unsent draft if it has one, or else a new message."""
    state, subject = current.state(), Subject.of(request.args)
    asked = request.args.get("form")
    for draft in messages.drafts(state, subject.key):
        if asked in (None, draft.form.id):
            return redirect(url_for("documents.show", ref=draft.id))
    form_id = asked or messages.usual_form(state, subject)
    if not form_id:
        raise NotFound(_("No set with radio messages is switched on. Choose one in the settings."))
    return redirect(url_for("documents.show", ref=form_id, **subject.query))


@pages.post("/<ref>/urgent")
def urgent(ref: str) -> ResponseReturnValue:
    document, wanted = _open(ref), request.form.get("urgent") == "yes"
    draft_id = saving.submit(lambda tx: messages.set_urgent(tx, document, wanted))
    return saving.done(url_for("documents.show", ref=draft_id))


@pages.post("/<ref>/name")
def name(ref: str) -> ResponseReturnValue:
    document, key = _open(ref), request.form.get("flag", "")
    cleared = request.form.get("cleared") == "yes"
    draft_id = saving.submit(lambda tx: messages.clear_name(tx, document, key, cleared))
    return saving.done(url_for("documents.show", ref=draft_id))


def _open(ref: str) -> Document:
    state, now = current.state(), current.moment().now
    signature = visitor.signature() | {"unit": visitor.identity()["unit"]}
    document = (
        documents.new(state, ref, Subject.of(request.args), now, signature)
        if "-" in ref
        else documents.saved(state, ref, now)
    )
    if not document.behaviour.spoken:
        raise NotFound(_("That document is not a radio message."))
    return document
