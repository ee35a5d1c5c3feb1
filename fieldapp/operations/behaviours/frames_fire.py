"""The fire report, and the active watch that comes before “feu éteint”."""

from fieldapp.doctrine import speech, times
from fieldapp.doctrine.speech import filled, listed, lowered
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.operations.behaviours import Context, frames_victims
from fieldapp.operations.behaviours.frame_parts import amount, ticked
from fieldapp.operations.behaviours.frames_reports import Report
from fieldapp.operations.behaviours.frames_wording import clauses, of, phrase, to
from fieldapp.refusal import Refusal

SHORTEST_WATCH = 2 * times.HOUR
_USES = {"dwelling": "d’habitation", "icpe": "d’ICPE", "erp": "d’ERP", "farm": "agricole"}
_PHASES = {
    "contained": "feu circonscrit",
    "controlled": "maître du feu",
    "main_out": "foyer principal éteint",
}


class FireReport(Report):
    def computed(self, context: Context, values: Values) -> Values:
        return super().computed(context, values) | _watch(context, values)

    def warnings(self, context: Context, values: Values) -> list[str]:
        found = super().warnings(context, values)
        if values.get("fire_phase") != "out" or "watch_since" not in values:
            return found
        if values.get("watch") == "running":
            return [_("The active watch is still running. Lift it before “feu éteint”."), *found]
        lasted = values["watch_until"] - values["watch_since"]
        if 0 <= lasted < SHORTEST_WATCH:
            short = _(
                "The active watch lasted %(minutes)s min. “Feu éteint” calls for two hours.",
                minutes=lasted // times.MINUTE,
            )
            return [short, *found]
        return found

    def check(self, context: Context, values: Values) -> None:
        super().check(context, values)
        if not values.get("watch"):
            return
        if "watch_since" not in values:
            raise Refusal(_("Give the time at which the active watch started."))
        until = values.get("watch_until", context.now)
        if max(values["watch_since"], until) > context.now + 2 * times.MINUTE:
            raise Refusal(_("A time given for the active watch is still to come."))
        if until // times.MINUTE < values["watch_since"] // times.MINUTE:
            raise Refusal(_("The active watch cannot be lifted before it started."))

    def seen(self, context: Context, values: Values) -> list[str]:
        risks = listed(map(of, ticked(context, values, "risks")))
        risk = phrase(risks, filled(": {}", values.get("risk_details")))
        return [
            _fire(context, values),
            filled("surface brûlée : {}", _area(values.get("burnt_area"))),
            filled("surface menacée : {}", _area(values.get("threatened_area"))),
            "feu généralisé" if values.get("fully_involved") else "",
            *(f"feu {trend}" for trend in ticked(context, values, "fire_trend")),
            *ticked(context, values, "fire_phase", _PHASES),
            filled("risque {}", risk),
            filled("présence {}", listed(map(of, ticked(context, values, "products")))),
            *frames_victims.said(values),
        ]

    def done(self, context: Context, values: Values) -> list[str]:
        return [*super().done(context, values), _watch_said(context, values)]


def _area(square_metres: float | None) -> str:
    return amount(square_metres, "mètre carré", "mètres carrés")


def _fire(context: Context, values: Values) -> str:
    burning = [*ticked(context, values, "fire_of"), lowered(values.get("fire_of_other", ""))]
    above = values.get("level_above")
    levels = [
        "au rez-de-chaussée" if above == 0 else filled("au R plus {}", above),
        filled("au R moins {}", values.get("level_below") or None),
    ]
    floors = values.get("floors")
    height = clauses(
        "de plain-pied" if floors == 0 else filled("R plus {}", floors),
        filled("R moins {}", values.get("basements") or None),
    )
    uses = [*ticked(context, values, "usage", _USES), of(lowered(values.get("usage_other", "")))]
    building = phrase(height, filled("à usage {}", listed(uses)))
    described = phrase(
        listed(map(of, burning)),
        listed(levels),
        filled("d’un bâtiment {}" if any(levels) else "dans un bâtiment {}", building),
    )
    adjoining = filled("attenant {}", to(values.get("adjoining")))
    return filled("un feu {}", clauses(described, adjoining))


def _watch(context: Context, values: Values) -> Values:
    """Its times default to the message's. Once running, it ends only by being lifted."""
    last = context.latest()
    since, until = values.get("watch_since"), values.get("watch_until")
    watch = values.get("watch") or last.get("watch") or ("running" if since else None)
    if until and until != last.get("watch_until"):
        watch = "lifted"
    if watch == "running":
        resumed = last.get("watch") == "lifted" and since == last.get("watch_since")
        return {
            "watch": watch,
            "watch_since": context.now if resumed or not since else since,
            "watch_until": None,
        }
    return {"watch": watch, "watch_until": until or context.now} if watch else {}


def _watch_said(context: Context, values: Values) -> str:
    if values.get("watch") == "lifted":
        return f"surveillance active levée {_when('à', values['watch_until'], context)}"
    if values.get("watch") != "running":
        return ""
    return clauses(
        f"surveillance active en place {_when('depuis', values['watch_since'], context)}",
        filled("assurée par {}", values.get("watch_means")),
    )


def _when(preposition: str, at: int, context: Context) -> str:
    """The day is said only if it is not today."""
    if times.local(at, context.zone).date() == times.local(context.now, context.zone).date():
        return f"{preposition} {speech.clock(at, context.zone)}"
    return phrase("" if preposition == "à" else preposition, speech.moment(at, context.zone))


BEHAVIOURS = {"msg-fire-report": FireReport()}
