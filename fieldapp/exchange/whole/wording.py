"""A worksite and an incident's toll in a few lines, for readers who do not have the app."""

from fieldapp.doctrine.headcount import Total
from fieldapp.doctrine.triage import MEANINGS
from fieldapp.doctrine.work import LEVELS, STATES
from fieldapp.journal.state import Record, State
from fieldapp.language import _
from fieldapp.operations import classification, figures, sectors, worksite_list
from fieldapp.operations.overview import SO_FAR


def worksite(site: Record, edition: str) -> list[str]:
    """`site` is a line of the worksite list."""
    letter, level, known = site.get("letter"), site.get("level"), site["missing_now"]
    category = letter and _(MEANINGS[edition][letter])
    floor = _("at least %(known)s", known=known) if known else _("not known")
    hazards = ", ".join(classification.hazards(site))
    lines = [
        " · ".join(filter(None, (site.get("name"), site.get("address")))),
        _(STATES[site["state"]]),
        letter and _("Category %(letter)s: %(meaning)s", letter=letter, meaning=category),
        level and _("Work level %(level)s: %(meaning)s", level=level, meaning=_(LEVELS[level])),
        _("Live victims still trapped: %(num)s", num=site["trapped"]),
        _missing(known if site["missing_known"] else floor, edition),
        _("Rescued: %(rescued)s · Dead: %(dead)s", rescued=site["rescued"], dead=site["dead"]),
        site.get("sites") and _("Its sub-sites are counted separately."),
        hazards and _("Hazards: %(list)s", list=hazards),
        site["teams"] and _("Teams on site: %(list)s", list=", ".join(site["teams"])),
    ]
    return [line for line in lines if line]


def totals(state: State) -> list[str]:
    counted = figures.figures(state, sectors.WHOLE_INCIDENT, SO_FAR)
    left = worksite_list.outstanding(state, sectors.WHOLE_INCIDENT)
    rescued, dead = counted["victims.rescued.overall"], counted["victims.dead.overall"]
    return [
        _("Worksites identified: %(num)s", num=counted["worksites_identified"]),
        _("Live victims still trapped: %(num)s", num=left.trapped),
        _missing(left.missing, state.incident["edition"]),
        _("Rescued: %(rescued)s · Dead: %(dead)s", rescued=rescued, dead=dead),
    ]


def _missing(people: int | str | Total, edition: str) -> str:
    if edition == "2015":
        return _("Missing, with the live: %(num)s", num=str(people))
    return _("Missing, besides the live: %(num)s", num=str(people))
