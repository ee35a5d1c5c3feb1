"""Which definition a document uses. One made with a service's own form carries that form."""

from pathlib import Path

from fieldapp.forms import dropped
from fieldapp.forms.catalogue import BadDefinition, definition, is_known, official_forms
from fieldapp.forms.definition import Definition
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations.behaviours import behaviour


def in_folder(data: Path) -> dropped.Found:
    """A file with a fault is left aside, and the official form stays in use."""
    found = dropped.in_folder(data)
    for form in [each for each in found.forms.values() if is_known(each.id)]:
        try:
            if behaviour(form.id).screen:
                rule = _("this form has screens of its own, and cannot be adapted")
                raise BadDefinition(f"{form.id.replace('-', '/', 1)}.toml: {rule}")
            dropped.check_adapts(form)
        except BadDefinition as fault:
            del found.forms[form.id]
            found.faults.append(fault.message)
    return found


def data_folder(state: State) -> Path:
    return state.path.parents[1]


def every(data: Path) -> list[Definition]:
    """The official forms, some perhaps adapted, then those that were added."""
    return list(({each.id: each for each in official_forms()} | in_folder(data).forms).values())


def offered(state: State, form_id: str) -> Definition:
    """For a new document: this tablet's own form, the official one, or another tablet's."""
    if own := in_folder(data_folder(state)).forms.get(form_id):
        return own
    others = () if is_known(form_id) else foreign(state)
    return next((each for each in others if each.id == form_id), None) or definition(form_id)


def of_record(state: State, record: Record) -> Definition:
    """The definition of a draft, or of an issue."""
    draft = state.peek("draft", record.get("draft")) or record
    if draft.get("adapted"):
        return dropped.read(draft["adapted"], draft["form"])
    return definition(record["form"])


def foreign(state: State) -> list[Definition]:
    """Added forms that this incident's documents use and that this tablet lacks."""
    added = _drafts_of_added_forms(state)
    here = in_folder(data_folder(state)).forms if added else {}
    return [of_record(state, draft) for draft in added if draft["form"] not in here]


@remembered
def _drafts_of_added_forms(state: State) -> list[Record]:
    latest = state.records("SELECT data, max(clock) FROM drafts WHERE NOT withdrawn GROUP BY form")
    return [draft for draft in latest if draft.get("adapted") and not is_known(draft["form"])]
