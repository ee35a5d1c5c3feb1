"""The booklet's forms about one worksite or one victim: reinforcements and extrication."""

from fieldapp.doctrine.times import MINUTE
from fieldapp.doctrine.work import RESCUE_LEVELS
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _, ngettext
from fieldapp.operations import classification, register, work, worksites
from fieldapp.operations.behaviours import Behaviour, Context

_DESCRIBED = ("position", "address", "limits")
_ASSESSED = (
    *("building_use", "construction", "building_details", "floor_area", "floors", "basements"),
    *("hazards", "hazard_details", "security", "other_information"),
)
_MEANS_FOR_F15 = {
    "search": "cyno",
    "shoring": "etaiement",
    "breaching": "percement",
    "lifting": "levage",
    "rope": "grimp",
    "medical": "sso",
}
_REGISTERED = ("triage", "handed_to", "receiver")


class Reinforcement(Behaviour):
    about = ("worksite",)
    asking = ("means",)

    def prefill(self, context: Context) -> Values:
        worksite = context.subject.record(context.state)
        return {"engaged": _engaged(context.state, worksite), "means": _to_ask(context, worksite)}

    def computed(self, context: Context, values: Values) -> Values:
        worksite = context.subject.record(context.state)
        count = timeline(context.state, worksite).headcount
        floors = {"missing": count.missing_at_least}
        counts = {
            fact: {"at_least": floors.get(fact, 0)} if people is None else people
            for fact, people in count.answers().items()
        }
        return {key: worksite.get(key) for key in ("code", *_DESCRIBED, *_ASSESSED)} | counts

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        if described := _only(changes, _DESCRIBED):
            worksites.change(tx, context.subject.id, described)
        if assessed := _only(changes, _ASSESSED):
            classification.classify(tx, context.subject.id, assessed)
        return _without(changes, (*_DESCRIBED, *_ASSESSED))

    def warnings(self, context: Context, values: Values) -> list[str]:
        if context.subject.record(context.state)["sites"]:
            return [_("Each sub-site counts its own victims.")]
        return []


def _engaged(state: State, worksite: Record) -> str:
    lines = []
    for name, each in work.crews(state, worksite):
        if each.until is None:
            strength = (state.peek("team", each.team) or {}).get("strength")
            people = strength and ngettext("%(num)s rescuer", "%(num)s rescuers", strength)
            lines.append(", ".join(filter(None, (name, f"{_('ASR')} {each.level}", people))))
    return "\n".join(lines)


def _to_ask(context: Context, worksite: Record) -> Values:
    """What F.15 says is needed, less what an earlier copy of this form asked for."""
    earlier = context.state.find("issue", form=context.form.id, subject=context.subject.key)
    rows = (row for each in earlier for row in each["values"].get("means", {}).items())
    asked = {means for means, row in rows if row.get("wanted")}
    return {
        _MEANS_FOR_F15[operation]: {"wanted": True}
        | ({"details": row["estimate"]} if row.get("estimate") else {})
        for operation, row in (worksite.get("operations") or {}).items()
        if row.get("needed") and _MEANS_FOR_F15[operation] not in asked
    }


class Extrication(Behaviour):
    about = ("victim",)

    def prefill(self, context: Context) -> Values:
        state = context.state
        victim = context.subject.record(state)
        worksite = state.get("worksite", victim["worksite"])
        known = {"position": worksite.get("position")}
        if not (mark := state.peek("mark", victim.get("mark"))):
            return known
        minutes = (mark["at"] - (victim.get("found_at") or mark["at"])) // MINUTE
        return {
            **known,
            **_rescuers(state, worksite, mark["at"]),
            "place": (state.peek("location", mark["location"]) or {}).get("place"),
            "floor": _floor(context, mark),
            "minutes": minutes if minutes > 0 else None,
        }

    def computed(self, context: Context, values: Values) -> Values:
        victim = context.subject.record(context.state)
        worksite = context.state.get("worksite", victim["worksite"])
        return {key: victim.get(key) for key in _REGISTERED} | {
            "code": worksite["code"],
            "address": worksite.get("address"),
            "victim_number": victim["number"],
            "extricated_at": (context.state.peek("mark", victim.get("mark")) or victim)["at"],
            "condition": "deceased" if victim.get("alive") is False else "live",
            "identity": _identity(victim) if values.get("identity_asked") else None,
        }

    def absorb(self, tx: Transaction, context: Context, changes: Values) -> Values:
        if registered := _only(changes, _REGISTERED):
            register.change(tx, context.subject.id, registered)
        return _without(changes, _REGISTERED)

    def warnings(self, context: Context, values: Values) -> list[str]:
        if values.get("identity_asked") and not context.subject.record(context.state).get("names"):
            return [_("The register has no name for this victim. Add it on their line.")]
        return []


def _rescuers(state: State, worksite: Record, at: int) -> Values:
    """The teams at work at that time, or failing that those on site."""
    present = [crew for crew in work.crews(state, worksite, at + 1) if not crew.engagement.until]
    crews = [crew for crew in present if not crew.engagement.completed] or present
    levels = [crew.engagement.level for crew in crews if crew.engagement.level in RESCUE_LEVELS]
    return {
        "team": ", ".join(crew.name for crew in crews),
        "work_needed": str(max(levels)) if levels else None,
    }


def _floor(context: Context, mark: Record) -> str | None:
    """As last given for someone brought out from under the same V."""
    floor: str | None = context.state.value(
        """SELECT json_extract(i.data, '$.values.floor') AS given FROM issues i
        JOIN victims v ON v.id = i.victim JOIN marks m ON m.id = v.mark
        WHERE i.form = ? AND m.location = ? AND NOT i.withdrawn AND given > ''
        ORDER BY i.at DESC, i.clock DESC""",
        [context.form.id, mark["location"]],
    )
    return floor


def _identity(victim: Record) -> str:
    age = victim.get("age")
    years = None if age is None else ngettext("%(num)s year", "%(num)s years", age)
    sinus = victim.get("sinus") and f"SINUS {victim['sinus']}"
    return ", ".join(filter(None, (victim.get("names"), victim.get("sex"), years, sinus)))


def _only(changes: Values, keys: tuple[str, ...]) -> Values:
    return {key: value for key, value in changes.items() if key in keys}


def _without(changes: Values, keys: tuple[str, ...]) -> Values:
    return {key: value for key, value in changes.items() if key not in keys}


BEHAVIOURS = {"sd-reinforcement": Reinforcement(), "sd-extrication": Extrication()}
