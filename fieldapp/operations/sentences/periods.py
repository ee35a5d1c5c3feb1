"""Operational periods, and handing over to the relief."""

from fieldapp.doctrine.times import show_time
from fieldapp.journal.entry import Values
from fieldapp.language import N_, _
from fieldapp.operations.sentences import Sentence

_WORDS = {
    "period.set": N_("Operational period %(number)s set: %(start)s to %(end)s."),
    "period.changed": N_("Operational period %(number)s changed: %(start)s to %(end)s."),
}


def _period(says: Values, zone: str) -> str:
    start, end = show_time(says["start"], zone), show_time(says["end"], zone)
    return _(_WORDS[says["action"]], number=says["number"], start=start, end=end)


def _handover(says: Values, zone: str) -> str:
    return _(
        "Handover brief no. %(number)s given by %(outgoing)s to %(incoming)s.",
        number=says["number"],
        outgoing=says["outgoing"],
        incoming=says["incoming"],
    )


SENTENCES: dict[str, Sentence] = {**dict.fromkeys(_WORDS, _period), "handover.given": _handover}
