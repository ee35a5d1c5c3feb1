"""The sets of official documents. Those that an incident has not switched on stay out of sight."""

from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Choice, Definition
from fieldapp.journal.state import Record, State
from fieldapp.operations import adapted
from fieldapp.operations.incidents import DEFAULTS


def switched_on(incident: Record) -> list[str]:
    return list(incident.get("sets") or DEFAULTS["sets"])


def shown(incident: Record) -> list[Choice]:
    every = definition("app-incident").field("sets").choices
    return [each for each in every if each.value in switched_on(incident)]


def forms(state: State) -> list[Definition]:
    """With those that this tablet's service has added or adapted."""
    every = adapted.every(adapted.data_folder(state)) + adapted.foreign(state)
    return [form for each in shown(state.incident) for form in every if form.set == each.value]
