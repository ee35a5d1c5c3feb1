"""What the record says of the place, the damage and the resources, for SGC 209 and 220."""

from collections import Counter
from math import dist
from statistics import median

from fieldapp.doctrine import geometry
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.forms.types import TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import N_, _
from fieldapp.operations import classification, places, teams
from fieldapp.operations.casualties import Amount, total

_STRUCTURES = dict.fromkeys(("house", "flats"), "housing") | dict.fromkeys(
    ("shop", "offices", "hotel", "industry"), "commercial"
)
_KINDS = {
    "heavy": N_("Heavy USAR team"),
    "medium": N_("Medium USAR team"),
    "vehicle": N_("Vehicle"),
    "other": N_("Other team"),
}


def centre(state: State) -> list[float] | None:
    """The most central worksite, so that one stray position does not move it; or a post."""
    points = state.rows("SELECT lat, lon FROM worksites WHERE NOT withdrawn AND lat NOTNULL")
    points = points or [geometry.position(each["geometry"]) for each in places.every(state)]
    if not points:
        return None
    middle = [median(axis) for axis in zip(*points, strict=True)]
    return list(min(sorted(points), key=lambda point: dist(point, middle)))


def fitted(text: str) -> str:
    return text if len(text) <= TEXT_LIMIT else text[: TEXT_LIMIT - 4] + " […]"


def hazards(state: State) -> str:
    sites = (site for site in state.find("worksite", hazardous=1) if site["state"] != "finished")
    named = (hazard for site in sites for hazard in classification.hazards(site))
    return fitted(" ; ".join(dict.fromkeys(named)))


def damage(state: State) -> Values:
    """Box 30. A divided worksite counts through its sub-sites, once any of them is assessed."""
    sites = state.find("worksite")
    divided = {site.get("parent") for site in sites if _condition(site)}
    whole = {site["id"] for site in sites if _condition(site)} - divided
    counted = [s for s in sites if s["id"] not in divided and s.get("parent") not in whole]
    grid: dict[str, Counter[str]] = {}
    for site in counted:
        if _condition(site) in ("damaged", "destroyed"):
            row = _STRUCTURES.get(site.get("building_use") or "", "other")
            grid.setdefault(row, Counter())[_condition(site)] += 1
    conditions = Counter(map(_condition, counted))
    summary = _(
        "Worksites: %(damaged)s damaged, %(destroyed)s destroyed, %(unknown)s not assessed."
        " Each counts as one structure, even a block of flats.",
        damaged=conditions["damaged"],
        destroyed=conditions["destroyed"],
        unknown=conditions[""],
    )
    structures = {row: dict(cells) for row, cells in grid.items()}
    return {"structures": structures, "damage_summary": summary if sites else None}


def _condition(site: Record) -> str:
    if site.get("damage") == 100:
        return "destroyed"
    if site.get("damage") or site.get("collapse"):
        return "damaged"
    return "intact" if site.get("damage") == 0 else ""


def resources(state: State, before: int) -> list[Values]:
    """Those present. Ones of unknown strength have their own row, so that the sums can say so."""
    present = [each.team for each in teams.standings(state, before) if each.present]
    rows = _grouped(present, by_name=True)
    return rows if len(rows) <= ROW_LIMIT else _grouped(present, by_name=False)


def _grouped(present: list[Record], by_name: bool) -> list[Values]:
    groups: dict[tuple[str, str, bool], list[int]] = {}
    for team in present:
        agency = (team.get("agency") or team["name"]) if by_name else _("All agencies")
        kind = _(_KINDS.get(team.get("team_class") or "", _KINDS["other"]))
        strength = team.get("strength")
        groups.setdefault((agency, kind, strength is not None), []).append(strength or 0)
    return [
        {"agency": agency, "kind": kind, "count": len(strengths)}
        | ({"people": sum(strengths)} if is_known else {})
        for (agency, kind, is_known), strengths in groups.items()
    ]


def resource_sums(values: Values) -> Values:
    """Boxes 51 and 52: people and resources are never added to one another."""
    listed, extra = values.get("resources") or [], values.get("extra_personnel") or []
    return {
        "personnel_totals": _sums_by([*listed, *extra], "agency", "people"),
        "resource_totals": _sums_by(listed, "kind", "count"),
        "total_resources": _sum(listed, "count"),
        "total_extra": _sum(extra, "people"),
        "total_personnel": _sum([*listed, *extra], "people"),
    }


def _sum(rows: list[Values], column: str) -> int | Values | None:
    return total(Amount.of(row.get(column)) for row in rows).value if rows else None


def _sums_by(rows: list[Values], name: str, column: str) -> list[Values]:
    groups: dict[str, list[Values]] = {}
    for row in rows:
        groups.setdefault((row.get(name) or "").casefold(), []).append(row)
    return [
        {name: same[0].get(name) or "–", column: _sum(same, column)} for same in groups.values()
    ]
