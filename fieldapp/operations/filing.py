"""The documents of an operational period."""

from fieldapp.forms.definition import Field
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.operations import documents, shelves
from fieldapp.operations.documents import TYPED, Document
from fieldapp.operations.subjects import Subject

_NOT_CARRIED = ("signature", "time", "when")


def _newest_first(state: State, form_id: str, now: int) -> list[Document]:
    lines = shelves.lines(state, form=form_id)
    drafts = sorted((state.get("draft", each.id) for each in lines), key=lambda d: -d["clock"])
    # While a correction is being drafted, the version that was issued still stands.
    return [
        each
        for each in (documents.of_draft(state, draft, now) for draft in drafts)
        if each.issue or not each.corrects
    ]


def of_period(state: State, form_id: str, period: Record | None, now: int) -> list[Document]:
    wanted = (period or {}).get("id")
    return [d for d in _newest_first(state, form_id, now) if (d.period or {}).get("id") == wanted]


def in_force(
    state: State, form_id: str, period: Record | None, now: int, subject: Subject | None = None
) -> Document | None:
    """The newest of this period, or else of the latest earlier one."""

    def start(of: Record | None) -> int:
        return int(of["start"]) if of else 0

    found = [
        each
        for each in _newest_first(state, form_id, now)
        if subject in (None, each.subject) and start(each.period) <= start(period)
    ]
    return max(found, key=lambda each: start(each.period), default=None)


def to_carry(document: Document) -> Values:
    """What people typed, in any version. The rest comes afresh from the record."""
    typed: set[str] = set()
    draft = document.draft
    while draft:
        typed |= {key.removeprefix(TYPED) for key in draft if key.startswith(TYPED)}
        corrected = document.state.peek("issue", draft.get("corrects"))
        draft = corrected and document.state.peek("draft", corrected["draft"])
    return {
        field.key: without(_NOT_CARRIED, field, document.written.get(field.key))
        for field in document.form.fields
        if field.key in typed - {*document.behaviour.not_carried}
        and field.type not in _NOT_CARRIED
        and not field.key.startswith("approved_")
    }


def without(types: tuple[str, ...], field: Field, value: object) -> object:
    """A value, less whatever in it is of these types."""
    if field.type in types:
        return None
    left = {column.key for column in field.columns if column.type in types}

    def kept(row: Values) -> Values:
        return {key: cell for key, cell in row.items() if key not in left}

    if left and isinstance(value, dict):
        return {name: kept(row) for name, row in value.items()}
    return [*map(kept, value)] if left and isinstance(value, list) else value
