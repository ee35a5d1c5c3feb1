"""Photos."""

from fieldapp.journal.entry import Values
from fieldapp.language import N_, ngettext
from fieldapp.operations.sentences import Sentence


def _added(says: Values, zone: str) -> str:
    return ngettext(
        "%(code)s: %(num)s photo added.",
        "%(code)s: %(num)s photos added.",
        says["count"],
        code=says["code"],
    )


SENTENCES: dict[str, Sentence] = {
    "photo.added": _added,
    "photo.captioned": N_("%(code)s: caption of a photo changed."),
    "photo.dated": N_("%(code)s: photo dated %(time)s."),
    "photo.removed": N_("%(code)s: photo removed."),
}
