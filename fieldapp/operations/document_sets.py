"""The sets of official documents. Those that an incident has not switched on stay out of sight."""

from fieldapp.forms.catalogue import definition, official_forms
from fieldapp.forms.definition import Choice, Definition
from fieldapp.journal.state import Record
from fieldapp.operations.incidents import DEFAULTS


def switched_on(incident: Record) -> list[str]:
    return list(incident.get("sets") or DEFAULTS["sets"])


def shown(incident: Record) -> list[Choice]:
    every = definition("app-incident").field("sets").choices
    return [each for each in every if each.value in switched_on(incident)]


def forms(incident: Record) -> list[Definition]:
    return [form for each in shown(incident) for form in official_forms(each.value)]
