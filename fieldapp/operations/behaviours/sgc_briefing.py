"""SGC 201, the briefing: a picture, and the actions, organisation and resources on record."""

from collections.abc import Iterator, Mapping, Sequence

from fieldapp.doctrine.text import shortened
from fieldapp.forms.definition import Choice
from fieldapp.forms.pictures import LIVE, MAP
from fieldapp.forms.sheet import ROW_LIMIT
from fieldapp.forms.types import TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import (
    action_plan,
    command_chain,
    known_hazards,
    order_facts,
    requests,
    sectors,
    teams,
)
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours.sgc import SgcForm

_POSTS = (
    *("liaison_officer", "safety_officer", "information_officer"),
    *("planning_chief", "operations_chief", "finance_chief", "logistics_chief"),
)


class Briefing(SgcForm):
    not_carried = ("actions",)

    def choices(self, context: Context) -> Mapping[str, Sequence[Choice]]:
        """A sketch that was removed stays only if an issued briefing names it."""
        state = context.state
        used = {it["values"].get("illustration") for it in state.find("issue", form="sgc-201")}
        drawn = [
            Choice(each["id"], f"{site['code']} · {each['title']}")
            for each in state.find("sketch")
            if (site := state.peek("worksite", each["worksite"]))
            and (each["id"] in used or not (each.get("gone") or site["withdrawn"]))
        ]
        return {"illustration": [*context.form.field("illustration").choices, *drawn]}

    def prefill(self, context: Context) -> Values:
        state, held = context.state, context.filed("sgc-203")
        cos = command_chain.current(state)
        return super().prefill(context) | {
            "illustration": MAP,
            "situation": shortened("\n".join(_situation(context)), TEXT_LIMIT),
            "actions": sorted(_actions(state), key=lambda row: row["time"])[-ROW_LIMIT:],
            "commander": held.get("commander") or (cos and cos["call_sign"]),
            **{key: held.get(key) for key in _POSTS},
            "other_posts": [*held.get("other_posts", ()), *_chiefs(state)][:ROW_LIMIT],
        }

    def computed(self, context: Context, values: Values) -> Values:
        chosen = values.get("illustration")
        return super().computed(context, values) | {
            "picture": {LIVE: chosen} if _can_draw(context.state, chosen) else None,
            **order_facts.toll(context.state, sectors.WHOLE_INCIDENT),
            "resources": [*_resources(context.state)],
        }

    def warnings(self, context: Context, values: Values) -> list[str]:
        lacking = _("There is no picture: put something on the map, or choose a sketch.")
        return super().warnings(context, values) + ([] if values.get("picture") else [lacking])


def _can_draw(state: State, chosen: str | None) -> bool:
    if chosen == MAP:
        return action_plan.has_map(state)
    sketch = state.peek("sketch", chosen)
    if not sketch or sketch["withdrawn"] or sketch.get("gone"):
        return False
    return not (state.peek("worksite", sketch["worksite"]) or {}).get("withdrawn", True)


def _situation(context: Context) -> Iterator[str]:
    for row in known_hazards.rows(context):
        yield _("Hazard: %(hazard)s (%(where)s)", **row)


def _actions(state: State) -> Iterator[Values]:
    for each in command_chain.history(state):
        yield {"time": each["at"], "action": _("%(who)s takes command", who=each["call_sign"])}
    for standing in teams.standings(state):
        for job in standing.jobs:
            facts = {"team": standing.team["name"], "code": job.code, "level": job.level}
            words = _("%(team)s at work on %(code)s, level %(level)s", **facts)
            yield {"time": job.since, "action": words}


def _chiefs(state: State) -> Iterator[Values]:
    for each in sectors.every(state):
        if each.get("chief"):
            yield {"post": _("Sector %(name)s", name=sectors.title(each)), "name": each["chief"]}


def _resources(state: State) -> Iterator[Values]:
    """The teams that have not left, then what is still awaited."""
    for each in order_facts.engaged(state, sectors.WHOLE_INCIDENT):
        sector = state.peek("sector", each.sector)
        where = ", ".join(job.code for job in each.jobs) or (
            sectors.title(sector) if sector else ""
        )
        stated = _(teams.SHOWN_STATES[each.state or "expected"])
        yield {
            "resource": _("Vehicle") if each.is_vehicle else _("Team"),
            "identifier": each.team["name"],
            "on_scene": each.present,
            "assignment": " · ".join(filter(None, (where, stated))),
        }
    for request in requests.outstanding(state):
        yield {
            "resource": f"{request['quantity']} × {request['label']}",
            "on_scene": False,
            "assignment": f"{request['place']} · {_(requests.STATES[request['state']])}",
        } | ({"eta": request["eta"]} if request.get("eta") else {})


BEHAVIOURS = {"sgc-201": Briefing()}
