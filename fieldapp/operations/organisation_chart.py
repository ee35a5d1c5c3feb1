"""The active positions of an SGC 203, as a tree of boxes."""

from collections.abc import Iterable, Iterator

from fieldapp.doctrine.text import fold
from fieldapp.doctrine.trees import Tree, box
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.language import _

_STAFF = ("safety_officer", "information_officer", "liaison_officer")
_PLANNING = ("resources_unit", "situation_unit", "documentation_unit", "demobilisation_unit")
_SUPPORT = ("supply_unit", "facilities_unit", "ground_support_unit")
_SERVICE = ("communications_unit", "medical_unit", "food_unit")
_FINANCE = ("time_unit", "procurement_unit", "claims_unit", "cost_unit")
_AIR = ("air_tactical_supervisor", "air_support_supervisor")


def tree(held: Values) -> Tree:
    staff = [*_posts(held, _STAFF), *_rows(held, "other_posts", "post")]
    support = _active(_("Support branch"), held.get("support_director"), _posts(held, _SUPPORT))
    service = _active(_("Service branch"), held.get("service_director"), _posts(held, _SERVICE))
    planning = [*_posts(held, _PLANNING), *_rows(held, "specialists", "speciality")]
    sections = {
        "operations": (_("Operations section"), [*_operations(held)]),
        "planning": (_("Planning section"), planning),
        "logistics": (_("Logistics section"), [*support, *service]),
        "finance": (_("Finance and administration section"), _posts(held, _FINANCE)),
    }
    below = _active(_("Command staff"), None, staff)
    below += _active(_("Agency representatives"), None, _rows(held, "agencies", "agency"))
    for key, (title, parts) in sections.items():
        below += _active(title, held.get(f"{key}_chief"), parts, held.get(f"{key}_deputy"))
    commander, deputy = held.get("commander", "?"), _deputy(held.get("deputy"))
    return box(_("Incident commander"), commander, deputy, children=below)


def _operations(held: Values) -> Iterator[Tree]:
    """A division that names a branch hangs from it, even if that branch has no line of its own."""
    branches = list(held.get("branches", ()))
    divisions: dict[str, list[Tree]] = {}
    for row in held.get("sectors", ()):
        key = fold(row.get("branch", ""))
        if key and all(fold(each.get("branch", "")) != key for each in branches):
            branches.append({"branch": row["branch"]})
        divisions.setdefault(key, []).append(box(row.get("sector", "?"), row.get("chief")))
    yield from divisions.pop("", ())
    for row in branches:
        parts = divisions.pop(fold(row.get("branch", "")), ())
        lines = (row.get("branch", "?"), row.get("director"), _deputy(row.get("deputy")))
        yield box(*lines, children=parts)
    yield from _active(_("Air operations branch"), held.get("air_director"), _posts(held, _AIR))


def _active(
    title: str, name: str | None, parts: list[Tree], deputy: str | None = None
) -> list[Tree]:
    """Its box, unless nobody is in it or under it."""
    return [box(title, name, _deputy(deputy), children=parts)] if name or deputy or parts else []


def _deputy(name: str | None) -> str | None:
    return name and _("Deputy: %(name)s", name=name)


def _posts(held: Values, keys: Iterable[str]) -> list[Tree]:
    field = definition("sgc-203").field
    short = {"supply_unit": _("Supply")}  # its French label has a word too long for a box
    return [box(short.get(k, str(field(k).label)), held[k]) for k in keys if held.get(k)]


def _rows(held: Values, key: str, title: str) -> list[Tree]:
    return [box(row.get(title, "?"), row.get("name")) for row in held.get(key, ())]
