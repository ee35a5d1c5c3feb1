"""Settling what tablets disagreed on."""

from fieldapp.journal.entry import Values
from fieldapp.language import N_, _, language
from fieldapp.operations.sentences import Sentence


def _field(says: Values, zone: str) -> str:
    return _("Settled: %(what)s.", what=says["what"].get(language()) or says["what"]["fr"])


SENTENCES: dict[str, Sentence] = {
    "settled.field": _field,
    "settled.sector.same": N_("The two sectors %(name)s are merged."),
    "settled.sector.apart": N_(
        "Sector %(former)s becomes %(name)s. Repaint any code that changed."
    ),
    "settled.team.same": N_("The two teams %(name)s are merged."),
    "settled.team.apart": N_("One team %(former)s becomes %(name)s."),
    "settled.team.here": N_("%(team)s is on %(code)s only."),
    "settled.team.split": N_("%(team)s is split between worksites."),
    "settled.period.same": N_("Of two periods, only period %(number)s is kept."),
    "settled.period.apart": N_("Two periods are put one after the other."),
    "settled.location.same": N_(
        "%(code)s: the two V%(number)s are one place, with the same people."
    ),
    "settled.location.added": N_("%(code)s: the two V%(number)s are one place, with other people."),
    "settled.location.apart": N_("%(code)s: the second V%(number)s becomes V%(new)s."),
    "settled.victim.same": N_("%(code)s: the two victims no. %(number)s are one person."),
    "settled.victim.apart": N_("%(code)s: the second victim no. %(number)s becomes no. %(new)s."),
    "settled.exit.dropped": N_(
        "%(code)s V%(number)s: what was recorded in excess no longer counts."
    ),
    "settled.exit.confirmed": N_("%(code)s V%(number)s: more people confirmed (%(people)s)."),
    "settled.late.others": N_("%(code)s V%(number)s: the late mark is for other people."),
    "settled.late.same": N_(
        "%(code)s V%(number)s: marked twice, and now counted once (%(people)s)."
    ),
    "settled.left_out": N_("An unreadable entry from %(name)s is noted."),
    "settled.open": N_("%(code)s stays open: the search goes on."),
    "settled.numbers": N_("Issued twice under one number, and both kept: %(name)s."),
    "settled.outdated": N_("Report left as issued: %(name)s."),
}
