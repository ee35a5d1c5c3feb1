"""The analysis of the area of operations."""

from fieldapp.doctrine import geometry
from fieldapp.forms.types import TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import incidents, zones
from fieldapp.operations.behaviours import Behaviour, Context
from fieldapp.operations.subjects import INCIDENT

_SIGNATURE = ("prepared_by", "prepared_role")
# What a sector takes from the analysis of the whole incident.
_SHARED = (
    *("commune", "daylight", "wind_from", "wind_force", "weather"),
    *("temperature", "humidity", "rainfall", "forecast", "religions", "funeral_customs"),
    *("hospitals", "evacuation_vehicles"),
)


class ZoneAnalysis(Behaviour):
    about = ("incident", "sector")

    def prefill(self, context: Context) -> Values:
        whole = context.latest(subject=INCIDENT)
        last = {key: value for key, value in context.latest().items() if key not in _SIGNATURE}
        known = _place(context) | {key: whole.get(key) for key in _SHARED} | last
        area = zones.traced_area(context.state, context.subject)
        if area:
            # The incident may reach beyond its sectors, so a larger area stated for it stands.
            stated = 0 if context.subject.id else last.get("area", 0)
            known["area"] = max(stated, round(area / zones.SQUARE_KILOMETRE, 4))
        estimate = max(_toll(context).people, last.get("estimated_victims", 0))
        return known | _hazards(context, last) | {"estimated_victims": estimate or None}

    def computed(self, context: Context, values: Values) -> Values:
        event_at = context.state.incident.get("event_at")
        return {"event_at": event_at, "recorded_victims": _recorded(context)}

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        if "event_at" in changes:
            incidents.change(tx, {"event_at": changes["event_at"]})
        return {key: value for key, value in changes.items() if key != "event_at"}

    def warnings(self, context: Context, values: Values) -> list[str]:
        people = _toll(context).people
        if values.get("estimated_victims", people) >= people:
            return []
        return [_("The estimate is below the worksites’ own count of %(num)s.", num=people)]


def _toll(context: Context) -> zones.Toll:
    return zones.toll(context.state, context.subject.scope(context.state))


def _recorded(context: Context) -> str | None:
    toll = _toll(context)
    if not (toll.people or toll.missing.unknown_worksites):
        return None
    words = _(
        "Missing: %(missing)s. Confirmed alive, still trapped: %(trapped)s. "
        "Rescued: %(rescued)s. Dead: %(dead)s.",
        **toll._asdict(),
    )
    if toll.trapped and context.state.incident["edition"] == "2015":
        words += " " + _("The missing include those confirmed alive.")
    return words


def _place(context: Context) -> Values:
    record = context.subject.sector(context.state) or {}
    outline = record.get("outline")
    position = outline and [round(angle, 6) for angle in geometry.position(outline)]
    return {"place": record.get("name"), "position": position}


def _hazards(context: Context, last: Values) -> Values:
    found = zones.hazards(context.state, context.subject.scope(context.state))
    ticked = {*found["hazards"], *last.get("hazards", ())}
    lines = dict.fromkeys([*last.get("hazard_details", "").splitlines(), *found["hazard_details"]])
    details = "\n".join(lines)
    return {
        "hazards": [c.value for c in context.form.field("hazards").choices if c.value in ticked],
        "hazard_details": details
        if len(details) <= TEXT_LIMIT
        else details[: TEXT_LIMIT - 1] + "…",
    }


BEHAVIOURS = {zones.FORM: ZoneAnalysis()}
