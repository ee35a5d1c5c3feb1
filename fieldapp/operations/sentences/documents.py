"""Documents and radio messages. An entry holds the form's title in both languages."""

from fieldapp.forms.definition import Text
from fieldapp.journal.entry import Values
from fieldapp.language import N_, _

_WORDS = {
    "document.issued": N_("%(title)s: no. %(number)s issued."),
    "document.corrected": N_("%(title)s: no. %(number)s corrected."),
    "document.answered": N_("%(title)s: no. %(number)s answered."),
    "document.sent": N_("%(title)s: no. %(number)s sent."),
    "document.discarded": N_("%(title)s: draft discarded."),
}


def _sentence(says: Values, zone: str) -> str:
    words = _(_WORDS[says["action"]], title=Text(*says["title"]), number=says["number"])
    return " · ".join(filter(None, (says["urgent"] and "URGENT", says["subject"], words)))


SENTENCES = dict.fromkeys(_WORDS, _sentence)
