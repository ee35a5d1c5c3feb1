"""SGC 202, 203, 207 and 208: a period's objectives, organisation and safety message."""

from fieldapp.doctrine import trees
from fieldapp.doctrine.text import fold
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import (
    action_plan,
    command_chain,
    known_hazards,
    organisation_chart,
    sectors,
)
from fieldapp.operations.behaviours import Context, sector_rows
from fieldapp.operations.behaviours.sgc import SgcForm


class Objectives(SgcForm):
    not_carried = ("weather",)

    def prefill(self, context: Context) -> Values:
        objectives = context.filed("sgc-201").get("objectives")
        return super().prefill(context) | {"objectives": objectives}

    def computed(self, context: Context, values: Values) -> Values:
        held = action_plan.attachments(context.state, context.period, context.now)
        return super().computed(context, values) | {"attachments": held}


class Organisation(SgcForm):
    def prefill(self, context: Context) -> Values:
        return super().prefill(context) | _recorded(context)

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        """A chief who is planned for another period does not lead the sector now."""
        if context.span.start <= context.now < context.span.end:
            sector_rows.name_chiefs(tx, changes)
        return changes

    def warnings(self, context: Context, values: Values) -> list[str]:
        state, said = context.state, super().warnings(context, values)
        listed = {fold(row.get("sector", "").split(" · ")[0]) for row in values.get("sectors", ())}
        labels = map(sectors.label, sectors.every(state))
        if absent := [label for label in labels if fold(label) not in listed]:
            said.append(_("Sectors that are not listed here: %(list)s.", list=", ".join(absent)))
        return said + sector_rows.disagreements(state, values)


def _recorded(context: Context) -> Values:
    cos = command_chain.current(context.state)
    rows = sector_rows.prefilled(context._replace(form=definition("sgc-203")))
    return ({"commander": cos["call_sign"]} if cos else {}) | {"sectors": rows}


class Chart(SgcForm):
    def computed(self, context: Context, values: Values) -> Values:
        tree = organisation_chart.tree(context.filed("sgc-203") or _recorded(context))
        chart = {"tree": tree} if trees.is_drawable(tree) else None
        return super().computed(context, values) | {"chart": chart}

    def warnings(self, context: Context, values: Values) -> list[str]:
        said = super().warnings(context, values)
        if not context.all_filed("sgc-203"):
            said.append(
                _("This period has no SGC 203: the chart follows an earlier one, or the record.")
            )
        if not values.get("chart"):
            said.append(_("Past %(limit)s boxes there is no chart.", limit=trees.BOX_LIMIT))
        return said


class SafetyPlan(SgcForm):
    def prefill(self, context: Context) -> Values:
        message = context.filed("sgc-202").get("safety_message")
        return super().prefill(context) | {"message": message}

    def computed(self, context: Context, values: Values) -> Values:
        return super().computed(context, values) | {"known_hazards": known_hazards.rows(context)}


BEHAVIOURS = {
    "sgc-202": Objectives(),
    "sgc-203": Organisation(),
    "sgc-207": Chart(),
    "sgc-208": SafetyPlan(),
}
