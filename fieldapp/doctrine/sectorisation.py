"""The booklet's sectorisation table: the command and the means that go with a size.

The booklet says "tens", "hundreds" and "thousands" of people. The exact thresholds are ours.
"""

from typing import NamedTuple

from fieldapp.doctrine.measures import HECTARE
from fieldapp.language import N_, _


class Tier(NamedTuple):
    name: str
    people_from: int
    chief: str
    ground: str
    people: str
    post: str
    rescue: str
    medical: str
    security: str
    transport: str
    support: str = ""

    def lines(self) -> list[tuple[str, str]]:
        """(heading, words), in the current language."""
        cells = ((heading, getattr(self, key)) for key, heading in _HEADINGS.items())
        return [(_(heading), _(words)) for heading, words in cells if words]


_HEADINGS = {
    "chief": N_("In charge"),
    "ground": N_("Ground covered"),
    "people": N_("Population"),
    "post": N_("Command post and links"),
    "rescue": N_("Search and rescue"),
    "medical": N_("Medical"),
    "security": N_("Public order"),
    "transport": N_("Transport"),
    "support": N_("Support"),
}
_SUB_SECTOR = Tier(
    name=N_("Sub-sector level"),
    people_from=0,
    chief=N_("SD unit, group or column leader"),
    ground=N_("One or more buildings, 1 ha at most"),
    people=N_("Tens of people"),
    post=N_("A radio link"),
    rescue=N_("One unit, group or column"),
    medical=N_("Forward doctors"),
    security=N_("One watch team"),
    transport=N_("VLTT, VTP, lorry, equipment pod"),
)
_SECTOR = Tier(
    name=N_("Sector level"),
    people_from=100,
    chief=N_("SD group or column leader"),
    ground=N_("A municipality, or a district of a city"),
    people=N_("Hundreds of people"),
    post=N_("VLTT or column command post"),
    rescue=N_("One or more SD groups, heavy plant"),
    medical=N_("PMA, with a pool of VSAB and VRM"),
    security=N_("One unit: order, burials, fire, identification"),
    transport=N_("A 45-seat coach, three lorries, a vehicle for the dead"),
    support=N_("Food, cold-store and tanker lorries, field kitchen, shelter, distribution team"),
)
_SITE = Tier(
    name=N_("Site level"),
    people_from=1000,
    chief=N_("Head of the command post, with the SD technical adviser"),
    ground=N_("Several municipalities, or several districts of a city"),
    people=N_("Thousands of people"),
    post=N_("Site command post"),
    rescue=N_("Several SD groups or columns, heavy plant; a column and plant in reserve"),
    medical=N_("CME, with DAM/DAC or ESCRIM"),
    security=N_("One squadron: order and access control"),
    transport=N_("Several 45-seat coaches; lorries for supplies, fuel and repairs"),
    support=N_("Food for reinforcements, fitting out and fabrication, shelter, warehouse stocks"),
)
_DEPARTMENT = _SITE._replace(
    name=N_("Site level, for a department"),
    people_from=10_000,
    chief=N_("COS and DSM"),
    ground=N_("A department or a city"),
    people=N_("Tens of thousands of people"),
    post=N_("Site command post and COD"),
    security=N_("One company: order and access control"),
    transport=N_("Aircraft for transport, evacuation and observation"),
    support=N_("Routing of reinforcements"),
)
TIERS = (_SUB_SECTOR, _SECTOR, _SITE, _DEPARTMENT)


def too_wide(square_metres: float | None) -> bool:
    """For a sub-sector."""
    return (square_metres or 0) > HECTARE


def tier(square_metres: float | None, people: int | None) -> Tier | None:
    """The lowest that fits what is known; None when nothing is."""
    if not square_metres and not people:
        return None
    fitting = TIERS[1:] if too_wide(square_metres) else TIERS
    return next((each for each in reversed(fitting) if (people or 0) >= each.people_from), _SECTOR)
