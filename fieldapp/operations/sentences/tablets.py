"""The tablets that share the incident."""

from fieldapp.journal.entry import Values
from fieldapp.language import N_, _
from fieldapp.operations.sentences import Sentence

_WORDS = {
    "tablet.changed": N_("%(name)s: name or sectors changed."),
    "tablet.retired": N_("%(name)s: out of service."),
    "tablet.back": N_("%(name)s: back in service."),
    "tablet.range": N_("%(name)s: worksite numbers set to %(range)s."),
    "tablet.gave_way": N_("%(name)s: numbers %(range)s left to another tablet."),
    "tablet.clock": N_("%(name)s: wrong clock noted."),
}


def _tablet(says: Values, zone: str) -> str:
    return _(_WORDS[says["action"]], name=says["name"], range=says.get("range"))


SENTENCES: dict[str, Sentence] = dict.fromkeys(_WORDS, _tablet)
