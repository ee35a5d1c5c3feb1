"""Lists of documents."""

from typing import NamedTuple

from fieldapp.forms.catalogue import is_known
from fieldapp.forms.definition import Definition
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import adapted, document_sets
from fieldapp.operations.behaviours import behaviour
from fieldapp.operations.subjects import Subject

# Every draft but those discarded or replaced, with its issue if it has one.
_STANDING = """drafts d LEFT JOIN issues i ON i.draft = d.id AND NOT i.withdrawn
    WHERE NOT d.withdrawn AND (i.id IS NOT NULL OR d.discarded IS NULL) AND NOT EXISTS
    (SELECT 1 FROM issues later WHERE later.corrects = i.id AND NOT later.withdrawn)"""


class Line(NamedTuple):
    id: str  # the draft's, which is the document's address
    form: Definition
    subject: str
    at: int
    issue: Record | None


def lines(state: State, offset: int = 0, size: int = -1, **equal: str) -> list[Line]:
    """Drafts, then the newest. `equal` is any of form, subject, worksite, sector and victim."""
    where = "".join(f" AND d.{column} = :{column}" for column in equal)
    rows = state.rows(
        f"""SELECT d.id, i.id FROM {_STANDING}{where}
        ORDER BY i.id IS NOT NULL, coalesce(i.at, d.at) DESC, d.clock DESC
        LIMIT :size OFFSET :offset""",
        {**equal, "size": size, "offset": offset},
    )
    found = [(state.get("draft", draft), state.peek("issue", issue)) for draft, issue in rows]
    return [
        Line(
            each["id"], adapted.of_record(state, each), _about(state, each), (it or each)["at"], it
        )
        for each, it in found
        if is_known(each["form"]) or each.get("adapted")
    ]


def _about(state: State, draft: Record) -> str:
    period = state.peek("period", draft.get("period"))
    during = _("Period %(number)s", number=period["number"]) if period else None
    return " · ".join(filter(None, (subject_title(state, draft), during)))


def subject_title(state: State, draft: Record) -> str:
    subject = Subject.of(draft)
    gone = subject.id and (state.peek(subject.kind, subject.id) or {}).get("withdrawn", True)
    return "?" if gone else subject.title(state)


def counts(state: State) -> dict[str, tuple[int, int]]:
    """(issued, drafts) by form."""
    rows = state.rows(f"SELECT d.form, count(i.id), count(*) FROM {_STANDING} GROUP BY d.form")
    return {form: (issued, every - issued) for form, issued, every in rows}


def offered(state: State, kind: str, spoken: bool | None = None) -> list[Definition]:
    """What can be started about this kind of subject. `spoken` keeps or leaves out messages."""
    return [
        form
        for form in document_sets.forms(state)
        for acts in [behaviour(form.id)]
        if kind in acts.about and not acts.screen and spoken in (None, acts.spoken)
    ]
