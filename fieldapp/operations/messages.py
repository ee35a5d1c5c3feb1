"""Radio messages: starting one, reading it aloud, and finding those that were sent."""

from typing import NamedTuple

from fieldapp.doctrine import reading, spelling
from fieldapp.doctrine.speech import Part, as_text
from fieldapp.forms.catalogue import is_known
from fieldapp.forms.definition import Definition
from fieldapp.journal.state import Record, State, all_of, among
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import (
    adapted,
    document_sets,
    documents,
    issuing,
    sectors,
    shelves,
    worksite_list,
)
from fieldapp.operations.behaviours import behaviour
from fieldapp.operations.documents import MESSAGES, Document
from fieldapp.operations.subjects import Subject
from fieldapp.refusal import Refusal

FIRST, FOLLOWING = "sd-ambiance", "sd-renseignement"


class Script(NamedTuple):
    """A message as it is read aloud."""

    lines: list[reading.Line]
    previous: Record | None
    dropped: list[tuple[str, str]]
    text: str  # to copy or share, with its codes as they are written


class Listed(NamedTuple):
    id: str  # the draft's, which is the message's address
    form: Definition
    subject: str
    at: int
    urgent: bool
    number: int | None = None  # None for a draft
    gist: str = ""


def script(document: Document) -> Script:
    state, said, previous = document.state, document.speech, document.previous_message
    before = [Part(*each) for each in (previous or {}).get("speech", ())]
    labels = {sectors.label(each) for each in state.find("sector")}

    def is_code(text: str) -> bool:
        usual = text.upper().rstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
        code = usual + text[len(usual) :].lower()
        return bool(state.value("SELECT 1 FROM codes WHERE code = ?", [code]))

    lines = reading.lines(said, before, lambda text: spelling.spelt_out(text, is_code, labels))
    return Script(lines, previous, reading.dropped(said, before), as_text(said))


def frames(state: State, kind: str) -> list[Definition]:
    return shelves.offered(state, kind, spoken=True)


def usual_form(state: State, subject: Subject) -> str | None:
    """The ambiance first, and a renseignement from then on."""
    offered = [form.id for form in frames(state, subject.kind)]
    usual = FOLLOWING if sent(state, size=1, subject=subject.key) else FIRST
    return usual if usual in offered else next(iter(offered), None)


def drafts(state: State, subject: str | None = None) -> list[Listed]:
    """Newest first."""
    forms = [form.id for form in document_sets.forms(state) if behaviour(form.id).spoken]
    parts = [among("form", forms), *([("subject = ?", [subject])] if subject else [])]
    where, parameters = all_of(parts)
    found = state.records(
        f"""SELECT data FROM drafts d WHERE {where} AND NOT withdrawn AND discarded IS NULL
        AND NOT EXISTS (SELECT 1 FROM issues WHERE draft = d.id AND NOT withdrawn)
        ORDER BY at DESC, clock DESC LIMIT {worksite_list.PAGE_SIZE}""",
        parameters,
    )
    return [
        _listed(state, each["id"], each, each.get(f"{documents.TYPED}urgent")) for each in found
    ]


def sent(
    state: State, search: str = "", offset: int = 0, size: int = -1, subject: str | None = None
) -> list[Listed]:
    """Newest first. A search is a worksite's code, or words of the message."""
    parts = [
        ("series = ?", [MESSAGES]),
        *worksite_list.matching(state, search, "worksite", "search"),
    ]
    where, parameters = all_of([*parts, *([("subject = ?", [subject])] if subject else [])])
    found = state.records(
        f"""SELECT data FROM issues WHERE {where} AND NOT withdrawn
        ORDER BY {"number DESC," if subject else ""} at DESC, clock DESC LIMIT ? OFFSET ?""",
        [*parameters, size, offset],
    )
    return [
        _listed(state, each["draft"], each, each["values"].get("urgent"))
        for each in found
        if is_known(each["form"])
    ]


def _listed(state: State, draft_id: str, record: Record, urgent: object) -> Listed:
    body = [" ".join(told) for heading, told in record.get("speech", ()) if heading]
    form, subject = adapted.of_record(state, record), shelves.subject_title(state, record)
    gist = " ".join(body[1:] or body)  # the first part says where, as the subject does
    return Listed(draft_id, form, subject, record["at"], bool(urgent), record.get("number"), gist)


def set_urgent(tx: Transaction, document: Document, urgent: bool) -> str:
    return issuing.save(tx, document, {"urgent": urgent})


def clear_name(tx: Transaction, document: Document, key: str, cleared: bool) -> str:
    """State that a flagged word is not a victim's name, or take that back."""
    draft_id = issuing.save(tx, document, {})
    if all(flag.key != key for flag in documents.saved(tx, draft_id, tx.at).flags):
        raise Refusal(_("The record changed while this was on screen. Reload, and read it again."))
    tx.update("draft", draft_id, {documents.CLEARED + key: cleared})
    return draft_id
