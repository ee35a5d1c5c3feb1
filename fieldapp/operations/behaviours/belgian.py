"""The Belgian intervention report and its rules."""

from collections.abc import Iterator
from itertools import pairwise

from fieldapp.doctrine import belgian_codes, times
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations.behaviours import Behaviour, Context
from fieldapp.operations.behaviours import belgian_facts as facts
from fieldapp.refusal import Refusal

FORM = "be-report"
_COMPETENT_ONLY = ("civilians", "members", "rescued")
_SEQUENCES = (
    ("alert_at", "departed_at", "arrived_at", "controlled_at", "available_at"),
    ("first_help_at", "last_help_at"),
)


class Report(Behaviour):
    def prefill(self, context: Context) -> Values:
        state = context.state
        means = facts.means(state)
        first, *others = facts.addresses(state) or [{}]
        return {
            **context.carried("zone", "made_in"),
            **facts.times(state),
            **first,
            "other_addresses": others[:ROW_LIMIT],
            "vehicles": means["vehicles"][:ROW_LIMIT],
            "special_teams": means["special_teams"],
            "civilians": facts.casualties(state).grid,
            "rescued": facts.rescued(state) or None,
        }

    def computed(self, context: Context, values: Values) -> Values:
        alert = values.get("alert_at")
        return {
            "date": f"{times.local(alert, context.zone):%Y-%m-%d}" if alert else None,
            "strength": facts.strength(context.state),
            **dict.fromkeys(_COMPETENT_ONLY if _is_reinforcing(values) else ()),
        }

    def warnings(self, context: Context, values: Values) -> list[str]:
        faults = [fault.message for fault in _faults(context, values)]
        return [*faults, *_about_casualties(context, values), *_about_means(context, values)]

    def reminders(self, values: Values) -> list[str]:
        if not is_fatal_fire(values):
            return []
        return [_("Someone died in this fire: a special report must be sent as well.")]

    def check(self, context: Context, values: Values) -> None:
        for fault in _faults(context, values):
            raise fault


def is_fatal_fire(values: Values) -> bool:
    fire = any(belgian_codes.is_fire(row.get("code", "")) for row in values.get("found", ()))
    dead = (values.get(key, {}).get("dead", {}).values() for key in ("civilians", "members"))
    return fire and any(map(any, dead))


def _is_reinforcing(values: Values) -> bool:
    return values.get("competent") is False


def _faults(context: Context, values: Values) -> Iterator[Refusal]:
    if message := _reinforcement_fault(values):
        yield Refusal(message, "reinforcing")
    for key in ("reported", "found", "buildings"):
        if any("code" not in row or row.get("count") == 0 for row in values.get(key, ())):
            message = _(
                "%(field)s: each line needs a code, and its number cannot be 0.",
                field=context.form.field(key).label,
            )
            yield Refusal(message, key)
    for keys in _SEQUENCES:
        yield from _time_faults(context, [(key, values[key]) for key in keys if key in values])


def _reinforcement_fault(values: Values) -> str | None:
    received, given = values.get("reinforced_by"), values.get("reinforcing")
    if received and given:
        return _("Reinforcement is either received or given, not both. Clear one, in box E.")
    if given and values.get("competent"):
        return _("A zone gives reinforcement only outside its territory. Check boxes E and J 1.")
    if _is_reinforcing(values) and not given:
        return _("Outside your territory, say in box E which zone you gave reinforcement to.")
    return None


def _time_faults(context: Context, given: list[tuple[str, int]]) -> Iterator[Refusal]:
    def named(key: str, at: int) -> str:
        return f"{context.form.field(key).label} ({times.show_time(at, context.zone)})"

    for earlier, later in pairwise(given):
        # To the minute: a status has seconds, which a typed time lacks.
        if later[1] // times.MINUTE < earlier[1] // times.MINUTE:
            message = _(
                "%(later)s cannot come before %(earlier)s. After midnight, change the day too.",
                later=named(*later),
                earlier=named(*earlier),
            )
            yield Refusal(message, later[0])
    for key, at in given:
        if at > context.now + 2 * times.MINUTE:
            yield Refusal(_("%(time)s is still to come.", time=named(key, at)), key)


def _about_casualties(context: Context, values: Values) -> Iterator[str]:
    if _is_reinforcing(values):
        yield _("Boxes H and I stay blank: the zone whose territory it is fills them in.")
        return
    known, rescued = facts.casualties(context.state), facts.rescued(context.state)
    for row in context.form.field("civilians").rows:
        recorded = sum(known.grid.get(row.value, {}).values())
        if sum(values.get("civilians", {}).get(row.value, {}).values()) < recorded:
            yield _fewer(f"H, {row.label}", recorded)
    if values.get("rescued", 0) < rescued:
        yield _fewer("I", rescued)
    if ageless := sum(row.get("unknown_age", 0) for row in values.get("civilians", {}).values()):
        yield _("Casualties of unknown age: %(count)s. An estimate is enough.", count=ageless)
    if known.untriaged:
        yield _("Not yet triaged, so not counted in box H: %(count)s.", count=known.untriaged)
    if known.unplaced:
        yield _(
            "Injured with no known destination, counted as treated on scene: %(count)s.",
            count=known.unplaced,
        )


def _fewer(box: str, recorded: int) -> str:
    return _("Box %(box)s: fewer than the record, which has %(count)s.", box=box, count=recorded)


def _about_means(context: Context, values: Values) -> Iterator[str]:
    ranked = sum(sum(row.values()) for row in values.get("personnel", {}).values())
    strength = values.get("strength")
    if ranked and isinstance(strength, int) and ranked != strength:
        yield _(
            "Box G has %(ranked)s people by rank, but the teams add up to %(strength)s.",
            ranked=ranked,
            strength=strength,
        )
    if uncoded := [row.get("name", "?") for row in values.get("vehicles", ()) if "code" not in row]:
        yield _("Vehicles still without a code from table 4: %(names)s.", names=", ".join(uncoded))
    lists = facts.addresses(context.state)[1:], facts.means(context.state)["vehicles"]
    if max(map(len, lists)) > ROW_LIMIT:
        yield _(
            "Only the first %(limit)s addresses and vehicles fit. Attach the rest.", limit=ROW_LIMIT
        )


BEHAVIOURS = {FORM: Report()}
