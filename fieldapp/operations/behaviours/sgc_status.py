"""SGC 209, the incident status summary."""

from fieldapp.doctrine import positions
from fieldapp.journal.entry import Values
from fieldapp.journal.summary import FOREVER
from fieldapp.language import _
from fieldapp.operations import command_chain, periods, requests, sectors
from fieldapp.operations.behaviours import Context, sgc_status_facts, sgc_status_toll
from fieldapp.operations.behaviours.sgc import SgcForm
from fieldapp.operations.figures import Period
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import Refusal

_LASTING = (
    *("management", "started_at", "size", "definition", "complexity"),
    *("sent_to", "province", "county", "city", "local_unit", "jurisdiction", "owner", "position"),
    *("legal_description", "area_description", "public_estimated", "cooperating"),
)


class StatusSummary(SgcForm):
    not_carried = (
        *("report_version", "events", "resources", "structures", "damage_summary"),
        *sgc_status_toll.TYPED_GRIDS,
    )

    def prefill(self, context: Context) -> Values:
        state, previous = context.state, context.latest()
        objectives = context.filed("sgc-202")
        holder = (command_chain.current(state) or {}).get("call_sign")
        needs = sgc_status_facts.fitted(requests.needs(state, requests.outstanding(state)))
        known = {
            "report_version": ["update" if previous else "initial"],
            "commander": context.filed("sgc-203").get("commander") or holder,
            "started_at": state.incident.get("event_at"),
            "position": sgc_status_facts.centre(state),
            "hazard_summary": sgc_status_facts.hazards(state),
            "weather": objectives.get("weather"),
            "strategic_objectives": objectives.get("objectives"),
            "critical_needs": needs and {"h12": {"text": needs}},
            "resources": sgc_status_facts.resources(state, _until(context)),
        }
        known["commander"] = known["commander"] or previous.get("commander")
        known["report_from"], known["report_to"] = _unreported(context)
        return (
            super().prefill(context)
            | known
            | sgc_status_facts.damage(state)
            | sgc_status_toll.carried(previous)
            | context.carried(*_LASTING)
        )

    def computed(self, context: Context, values: Values) -> Values:
        usual = _unreported(context)
        period = Period(
            values.get("report_from") or usual.start, values.get("report_to") or usual.end
        )
        return (
            super().computed(context, values)
            | {"start_zone": context.zone, "issue_zone": context.zone}
            | _notations(values.get("position"))
            | sgc_status_toll.computed(context, values, period)
            | sgc_status_facts.resource_sums(values)
        )

    def warnings(self, context: Context, values: Values) -> list[str]:
        listed = sum(row.get("count") or 0 for row in values.get("resources") or ())
        present = sum(
            r["count"] for r in sgc_status_facts.resources(context.state, _until(context))
        )
        if listed >= present:
            return []
        words = _(
            "Box 49 lists %(listed)s resources, and the record has %(present)s present.",
            listed=listed,
            present=present,
        )
        return [words]

    def check(self, context: Context, values: Values) -> None:
        if values["report_to"] <= values["report_from"]:
            raise Refusal(_("The period must end after it starts."))
        if "update" in values["report_version"] and len(values["report_version"]) > 1:
            raise Refusal(_("Box 3: an update is neither the initial nor the final report."))
        earlier = context.state.records(
            """SELECT data FROM issues WHERE form = ? AND number < ? AND NOT withdrawn
            ORDER BY number DESC, at DESC, clock DESC LIMIT 1""",
            [context.form.id, values["number"]],
        )
        sgc_status_toll.check(context.form, values, earlier[0]["values"] if earlier else {})


def _unreported(context: Context) -> Period:
    """From the end of the last report, or the very start, up to and including this second."""
    state = context.state
    last = state.value(
        """SELECT max(json_extract(data, '$.values.report_to')) FROM issues i
        WHERE form = ? AND NOT withdrawn AND NOT EXISTS
        (SELECT 1 FROM issues WHERE corrects = i.id AND NOT withdrawn)""",
        [context.form.id],
    )
    first = SectorReport(sectors.WHOLE_INCIDENT).first_instant(state)
    start = last or min(first, state.incident.get("event_at") or first)
    until = _until(context)
    return Period(start, until if start < until <= context.now else context.now + 1)


def _until(context: Context) -> int:
    """Its period's end. Past the last period that was set, the incident goes on being counted."""
    is_followed = context.period and periods.following(context.state, context.period)
    return context.span.end if is_followed else FOREVER


def _notations(point: list[float] | None) -> Values:
    written = positions.notations(positions.Position(*point)) if point else {}
    grids = {"MGRS": "mgrs", "DFCI": "dfci", "Lambert-93": "lambert93"}
    return {
        "position_dms": written.get("dms"),
        "position_utm": written.get("utm"),
        "grid_reference": " · ".join(
            ["WGS 84", *(f"{name} {written[key]}" for name, key in grids.items() if written[key])]
        )
        if written
        else None,
    }


BEHAVIOURS = {"sgc-209": StatusSummary()}
