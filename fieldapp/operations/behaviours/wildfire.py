"""The wildfire frames: FDF 3 for a group's leader, FDF 4 for a column's commander."""

from collections import Counter
from collections.abc import Mapping
from typing import ClassVar

from fieldapp.doctrine.speech import filled, listed
from fieldapp.doctrine.text import fold
from fieldapp.forms import asks
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import requests
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours import wildfire_speech as says
from fieldapp.operations.behaviours.answers import Answers
from fieldapp.operations.behaviours.column_command import predecessor
from fieldapp.operations.behaviours.stages import Stage, Staged

_FIRE = (
    *("fire_position", "commune", "wind_from", "wind_speed", "spread_speed", "slope", "density"),
    *("vegetation", "vegetation_other", "access", "water_points", "obstacles", "sensitive_points"),
    *("violent", "burnt_area", "threatened_area", "tracks", "tracks_details"),
)
_GROUPS = ("giff", "ginc", "galim", "gsap")
_CUTS = {"cut_roads": "La coupure de route : {}", "cut_lines": "La coupure de lignes HT : {}"}
_TICKED = ("asked_support", "asked_services")
_ACTIVATED = {"pc": "du PC", "point_de_transit": "du point de transit"}
_LOADS = {"water": "eau", "short": "retardant courte durée", "long": "retardant longue durée"}


class GroupLeader(Staged):
    role = "Chef de groupe"
    shared = _FIRE
    asking = ("asked_channels", "asked", *_TICKED, "activation")
    # A clearance to drop must be given afresh to each aircraft.
    fleeting = ("crews_safe", "site_seen", "drop_cleared", "air_steps")
    stages: ClassVar[Mapping[str, Stage]] = {
        "departure": Stage(says.departure, "transit"),
        "transit": Stage(says.transit, "flash"),
        "flash": Stage(says.flash, "report", "ambiance", takes_command=True),
        "leaving": Stage(says.leaving, "aircraft"),
        "aircraft": Stage(says.aircraft, "back", to="Leader"),
        "back": Stage(says.back_on_ris, "report"),
        "report": Stage(says.group_report, "report", "renseignement"),
    }

    def computed(self, context: Context, values: Values) -> Values:
        found = super().computed(context, values)
        called = Answers(context, values).ticks("{} leader", "aircraft").capitalize()
        return found | ({"listener": called} if called and "listener" in found else {})

    def requested(self, answers: Answers) -> list[str]:
        return [
            answers.asked("asked_channels", "asked", *_TICKED),
            answers.ticks("L’activation {}", "activation", _ACTIVATED),
        ]


class ColumnCommander(Staged):
    """Its groups are asked "en supplément", so `issued` tracks them on top of earlier requests."""

    shared = (*_FIRE, "command_post", "transit_point", "command_channel", "department_activity")
    asking = (*_TICKED, "asked_frequencies", "activation")
    fleeting = ("asked", "asked_load", *_CUTS)
    stages: ClassVar[Mapping[str, Stage]] = {
        "departure": Stage(says.departure, "order"),
        "order": Stage(says.order, "ambiance", takes_command=True, to="Chefs de secteur"),
        "ambiance": Stage(says.ambiance, "report", "ambiance", takes_command=True),
        "flight": Stage(says.flight, "back"),
        "back": Stage(says.back_at_post, "report"),
        "report": Stage(says.column_report, "report", "renseignement"),
    }

    def opening(self, context: Context) -> Values:
        return super().opening(context) | predecessor(context)

    def computed(self, context: Context, values: Values) -> Values:
        last = context.latest()
        cuts = ", ".join(filter(None, map(last.get, ("cuts_asked", *_CUTS))))
        totals = _totals(context, values)
        return super().computed(context, values) | {"totals": totals, "cuts_asked": cuts}

    def requested(self, answers: Answers) -> list[str]:
        more, totals = _counts(answers.values, "asked"), _counts(answers.values, "totals")
        in_all = (f"{totals[key]} {key.upper()}" for key in totals if more.get(key))
        first = answers.values.get("stage") == "departure"
        return [
            filled("{}" if first else "En supplément, {}", answers.asked("asked")),
            filled("Soit au total {}", listed(in_all)),
            answers.ticks("Chargement des avions : {}", "asked_load", _LOADS),
            answers.asked(*_TICKED),
            answers.asked("asked_frequencies"),
            *(answers.say(phrase, key) for key, phrase in _CUTS.items()),
            answers.ticks("L’activation {}", "activation", _ACTIVATED),
        ]

    def warnings(self, context: Context, values: Values) -> list[str]:
        more, totals = _counts(values, "asked"), _counts(values, "totals")
        unknown = ", ".join(key.upper() for key in _GROUPS if more.get(key) and key not in totals)
        found = super().warnings(context, values)
        if unknown:
            found.append(
                _(
                    "No total for %(groups)s: give the number sent at the call, even 0.",
                    groups=unknown,
                )
            )
        return found

    def issued(self, tx: Transaction, context: Context, issue: Record) -> None:
        super().issued(tx, context, issue)
        for each in asks.asked(context.form, ["asked"], issue["values"]):
            requests.add(tx, context.subject, each)
        for key in _CUTS:
            if what := issue["values"].get(key):
                cut = asks.Ask(f"{key}:{fold(what)}", context.form.field(key).label, 1, what)
                requests.ask(tx, context.subject, cut)


def _counts(values: Values, key: str) -> dict[str, int]:
    return {name: row["count"] for name, row in (values.get(key) or {}).items()}


def _totals(context: Context, values: Values) -> Values:
    """Sent at the call, requested since, and requested now. Unknown if the first is."""
    engaged, more = _counts(values, "engaged"), _counts(values, "asked")
    since = _requested_since_leaving(context)
    return {
        key: {"count": engaged[key] + since[key] + more.get(key, 0)}
        for key in _GROUPS
        if key in engaged
    }


def _requested_since_leaving(context: Context) -> Counter[str]:
    """Of a request that was refused or cancelled, only what had arrived counts."""
    found: Counter[str] = Counter()
    for each in context.state.records(
        """SELECT data FROM requests WHERE NOT withdrawn
        AND at >= (SELECT min(at) FROM issues WHERE form = ? AND NOT withdrawn)""",
        [context.form.id],
    ):
        coming = each["state"] in requests.OPEN
        found[each["means"]] += each["wanted"] if coming else each.get("arrived", 0)
    return found


BEHAVIOURS = {"msg-fdf3": GroupLeader(), "msg-fdf4": ColumnCommander()}
