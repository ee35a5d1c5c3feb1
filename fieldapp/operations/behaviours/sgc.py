"""What all the SGC forms share: their heading, their period, and who prepared and approved them."""

from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations.behaviours import Behaviour, Context


class SgcForm(Behaviour):
    periodic = True

    def prefill(self, context: Context) -> Values:
        return {"prepared_at": context.now}

    def computed(self, context: Context, values: Values) -> Values:
        period = context.period or {}
        return {
            "incident_name": context.state.incident["name"],
            "period_start": period.get("start"),
            "period_end": period.get("end"),
        }

    def warnings(self, context: Context, values: Values) -> list[str]:
        if context.period or all(field.key != "period_start" for field in context.form.fields):
            return []
        return [_("No operational period is set. Set one under Command → Periods.")]
