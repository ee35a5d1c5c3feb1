"""Statuses, contacts and changes of command."""

from fieldapp.doctrine.statuses import LABELS
from fieldapp.journal.entry import Values
from fieldapp.language import N_, _
from fieldapp.operations.sentences import Sentence


def _status(says: Values, zone: str) -> str:
    meaning = _(LABELS.get(says["status"], "?"))
    return _("%(team)s: status %(status)s (%(meaning)s).", meaning=meaning, **says)


SENTENCES: dict[str, Sentence] = {
    "status.given": _status,
    "contact.made": N_("Contact made with %(team)s."),
    "command.taken": N_("%(call_sign)s takes command (COS)."),
}
