"""Saving, issuing, correcting and discarding documents."""

from collections.abc import Mapping
from dataclasses import replace

from fieldapp.forms import pictures
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import documents, filing, periods, requests
from fieldapp.operations.documents import TYPED, Document
from fieldapp.refusal import Refusal


def save(tx: Transaction, document: Document, changes: Values) -> str:
    """Keep these answers in its draft, and return the draft's id."""
    document = current(tx, document)
    if document.issue:
        raise Refusal(_("This document was issued meanwhile, and can no longer change."))
    kept = document.behaviour.absorb(tx, document.context, changes)
    typed = {TYPED + key: value for key, value in kept.items()}
    if not document.draft:
        draft = _open_draft(tx, document, signature=document.signature)
    # An update, since a creation leaves out blanks, and a blank may replace a prefilled answer.
    return str(tx.update("draft", (document.draft or draft)["id"], typed)["id"])


def issue(
    tx: Transaction,
    document: Document,
    seen: str | None = None,
    drawn: Mapping[str, bytes] | None = None,
) -> str:
    """Freeze it and log it. `seen` is its fingerprint on the page that asked.

    `drawn` holds its live pictures, by source. One that is not there is left out.
    """
    document = current(tx, document)
    if document.issue:
        raise Refusal(_("This document was already issued."))
    if seen not in (None, document.fingerprint):
        raise Refusal(_("The record changed while this was on screen. Reload, and read it again."))
    _refuse_incomplete(document)
    acts, corrects = document.behaviour, document.corrects
    if corrects and tx.find("issue", corrects=corrects["id"]):
        raise Refusal(_("Only the latest version of a document can be corrected."))
    fields = {
        "form": document.form_id,
        "series": document.series,
        "number": document.number,
        "version": corrects["version"] + 1 if corrects else 1,
        "corrects": corrects and corrects["id"],
        "values": _frozen(tx, document, drawn or {}),
        "speech": document.speech or None,
        "cleared": [flag.key for flag in document.flags if flag.cleared] or None,
        "meets": acts.meets(document.values),
        "draft": document.draft["id"] if document.draft else save(tx, document, {}),
    }
    record = tx.create("issue", fields | document.subject.fields(tx), _says(document))
    requests.record(tx, document.subject, document.form, acts.asking, record)
    acts.issued(tx, document.context, record)
    # A reply under way goes on from the corrected message, and a correction from the answered one.
    for draft in _open_corrections(tx, corrects) if corrects else ():
        if draft.get("reply") != (document.draft or {}).get("reply"):
            _unsign(tx, tx.update("draft", draft["id"], {"corrects": record["id"]}))
    return str(fields["draft"])


def _frozen(tx: Transaction, document: Document, drawn: Mapping[str, bytes]) -> Values:
    live = pictures.live(document.form, document.values)
    stored = {key: {"blob": tx.put_blob(drawn[it])} for key, it in live.items() if it in drawn}
    return {key: value for key, value in document.values.items() if key not in live} | stored


def correct(tx: Transaction, document: Document, reply: bool = False) -> str:
    """The id of a draft of its next version. A reply can change only the keys kept for `later`."""
    document = current(tx, document)
    if not document.issue or document.replaced_by or document.behaviour.spoken:
        raise Refusal(_("Only the latest version of a document can be corrected."))
    for draft in _open_corrections(tx, document.issue):
        if bool(draft.get("reply")) == reply:
            return str(draft["id"])
    draft = _open_draft(tx, document, corrects=document.issue["id"], reply=reply or None)
    return _unsign(tx, draft)


def _open_corrections(tx: Transaction, issued: Record) -> list[Record]:
    drafts = tx.find("draft", corrects=issued["id"])
    return [d for d in drafts if not d.get("discarded") and not tx.find("issue", draft=d["id"])]


def _unsign(tx: Transaction, draft: Record) -> str:
    """The old signatures were given for the old content."""
    document = documents.of_draft(tx, draft, tx.at)
    unsigned = {
        TYPED + each.key: filing.without(("signature",), each, document.written.get(each.key))
        for each in document.editable.fields
        if not each.computed and any(f.type == "signature" for f in (each, *each.columns))
    }
    return str(tx.update("draft", draft["id"], unsigned)["id"])


def carry(tx: Transaction, document: Document) -> str:
    """The id of a draft for the next period, with what was typed in this one."""
    document = current(tx, document)
    period = document.period and periods.following(tx, document.period)
    if not period or not document.draft:
        raise Refusal(_("Set the next operational period first, under Command → Periods."))
    for draft in tx.find("draft", form=document.form_id, period=period["id"]):
        if draft.get("carried_from") == document.draft["id"] and not draft.get("discarded"):
            return str(draft["id"])
    origin = {"period": period["id"], "carried_from": document.draft["id"]}
    draft = _open_draft(tx, document, signature=document.draft.get("signature"), **origin)
    typed = {TYPED + key: value for key, value in filing.to_carry(document).items()}
    return str(tx.update("draft", draft["id"], typed)["id"])


def _open_draft(tx: Transaction, document: Document, **more: object) -> Record:
    fields = {"form": document.form_id, "period": (document.period or {}).get("id")}
    kept = {"adapted": document.definition.source or None}
    return tx.create("draft", fields | kept | document.subject.fields(tx) | more)


def discard(tx: Transaction, document: Document) -> None:
    document = current(tx, document)
    if document.issue or not document.draft:
        raise Refusal(_("Only a draft can be discarded."))
    says = _says(document) | {"action": "document.discarded"}
    tx.update("draft", document.draft["id"], {"discarded": True}, says)


def current(tx: Transaction, document: Document) -> Document:
    """As it stands under the write lock."""
    if document.draft:
        return documents.saved(tx, document.draft["id"], tx.at)
    return replace(document, state=tx, now=tx.at)


def _refuse_incomplete(document: Document) -> None:
    if lacking := document.lacking:
        raise Refusal(_("Fill in these first: %(fields)s.", fields=lacking))
    document.behaviour.check(document.context, document.values)


def _says(document: Document) -> Values:
    action = "document.corrected" if document.corrects else "document.issued"
    action = "document.answered" if (document.draft or {}).get("reply") else action
    return {
        "action": "document.sent" if document.behaviour.spoken else action,
        "title": document.form.title,
        "subject": document.subject.label(document.state),
        "number": document.number,
        "urgent": bool(document.values.get("urgent")),
    }
