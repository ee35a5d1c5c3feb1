"""What all the SGC forms share: their heading, their period, and who prepared and approved them."""

from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations.behaviours import Behaviour, Context

_LAST_INCIDENT_NUMBER = """
    SELECT json_extract(data, '$."typed.incident_number"') AS given FROM drafts
    WHERE form LIKE 'sgc-%' AND given IS NOT NULL AND NOT withdrawn AND discarded IS NULL
    ORDER BY clock DESC LIMIT 1"""


class SgcForm(Behaviour):
    periodic = True

    def prefill(self, context: Context) -> Values:
        known: Values = {"prepared_at": context.now}
        if any(field.key == "incident_number" for field in context.form.fields):
            known["incident_number"] = context.state.value(_LAST_INCIDENT_NUMBER)
        return known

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
