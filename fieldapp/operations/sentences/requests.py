"""Requests for means."""

from fieldapp.forms.definition import Text
from fieldapp.journal.entry import Values
from fieldapp.language import N_, _

_WORDS = {
    "request.asked": N_("Requested: %(what)s."),
    "request.repeated": N_("Request repeated: %(what)s."),
    "request.granted": N_("Request granted: %(what)s."),
    "request.arrived": N_("Arrival: %(what)s."),
    "request.refused": N_("Request refused: %(what)s."),
    "request.cancelled": N_("Request cancelled: %(what)s."),
}


def _sentence(says: Values, zone: str) -> str:
    what = f"{says['quantity']} × {Text(*says['name'])}"
    if says.get("minutes") is not None:
        what = _("%(what)s, in %(minutes)s min", what=what, minutes=says["minutes"])
    return " · ".join(filter(None, (says["subject"], _(_WORDS[says["action"]], what=what))))


SENTENCES = dict.fromkeys(_WORDS, _sentence)
