"""The planning worksheets: SGC 215 for resources, and SGC 215A for safety."""

from collections import Counter

from fieldapp.doctrine.text import fold
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.language import N_, _
from fieldapp.operations import sectors, teams
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours import sgc_sector_facts as facts
from fieldapp.operations.behaviours.sgc import SgcForm
from fieldapp.operations.behaviours.sgc_sector_facts import row

_KINDS = {
    "heavy": N_("Heavy USAR team"),
    "medium": N_("Medium USAR team"),
    "other": N_("Other team"),
    "vehicle": N_("Vehicle"),
}
_COUNTS = ("required", "available", "needed")


class PlanningWorksheet(SgcForm):
    not_carried = ("resources",)  # the next period counts afresh what it has

    def prefill(self, context: Context) -> Values:
        assignments = [
            row(
                division=sectors.title(each),
                work=facts.open_work(context.state, [each["id"]]),
                place=each.get("post"),
            )
            for each in sectors.every(context.state)
        ]
        tables = {
            "assignments": assignments[:ROW_LIMIT],
            "resources": _at_hand(context)[:ROW_LIMIT],
        }
        return super().prefill(context) | tables

    def computed(self, context: Context, values: Values) -> Values:
        lines = [row(**line | {"needed": _needed(line)}) for line in values.get("resources") or ()]
        return super().computed(context, values) | {"resources": lines, "totals": _totals(lines)}


def _at_hand(context: Context) -> list[Values]:
    """Teams on the spot, each in one sector. Those on the way are not available yet."""
    counts = Counter(
        (each.sector, each.team.get("team_class") or "other")
        for each in teams.standings(context.state)
        if each.present
    )
    places = {each["id"]: sectors.title(each) for each in sectors.every(context.state)}
    return [
        row(division=division, kind=_(label), available=counts[sector_id, kind])
        for sector_id, division in (places | {None: _("No sector")}).items()
        for kind, label in _KINDS.items()
        if counts[sector_id, kind]
    ]


def _needed(line: Values) -> int | None:
    required, available = line.get("required"), line.get("available")
    return None if required is None or available is None else max(int(required - available), 0)


def _totals(lines: list[Values]) -> list[Values]:
    """By kind, with single resources apart from strike teams and task forces."""
    kinds: dict[tuple[str, bool], list[Values]] = {}
    for line in lines:
        kinds.setdefault((fold(line.get("kind", "")), bool(line.get("grouped"))), []).append(line)
    return [
        row(kind=same[0].get("kind"), grouped=grouped or None)
        | row(**{key: facts.total(line.get(key) for line in same) for key in _COUNTS})
        for (_kind, grouped), same in kinds.items()
    ]


class SafetyAnalysis(SgcForm):
    def prefill(self, context: Context) -> Values:
        lines = [
            row(division=sectors.title(sector) if sector else _("Whole incident"), hazard=line)
            for sector in (*sectors.every(context.state), None)
            for line in facts.hazards(context, sector).values()
        ]
        chief = context.filed("sgc-203").get("operations_chief")
        return super().prefill(context) | {"hazards": lines[:ROW_LIMIT], "operations_chief": chief}

    def warnings(self, context: Context, values: Values) -> list[str]:
        lines = values.get("hazards", ())
        said = super().warnings(context, values) + facts.left_out(_unlisted(context, values))
        if bare := sum(1 for line in lines if line.get("hazard") and not line.get("mitigation")):
            said.append(_("Hazards with no mitigation yet: %(count)s.", count=bare))
        return said


def _unlisted(context: Context, values: Values) -> list[str]:
    every = sectors.every(context.state)
    written: dict[str, str] = {}  # by sector id; the whole incident's is blank
    for line in values.get("hazards", ()):
        for sector_id in facts.named_in(every, line.get("division")) or {""}:
            written[sector_id] = f"{written.get(sector_id, '')}\n{line.get('hazard', '')}"
    return [
        line
        for sector in (*every, None)
        for name, line in facts.hazards(context, sector).items()
        if not facts.mentions(written.get(sector["id"] if sector else ""), name)
    ]


BEHAVIOURS = {"sgc-215": PlanningWorksheet(), "sgc-215a": SafetyAnalysis()}
