"""The orders given before arriving: the ordre préparatoire and the ordre de mouvement."""

from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.operations import order_facts
from fieldapp.operations.behaviours import Behaviour, Context
from fieldapp.operations.command_net import channels as channels

PREPARATORY = "sd-preparatory-order"
MOVEMENT = "sd-movement-order"
_CONVOY = ("deputy", "rear_guard", "travel_channel")


class PreparatoryOrder(Behaviour):
    def prefill(self, context: Context) -> Values:
        convoy = context.latest(PREPARATORY, MOVEMENT)
        kept = order_facts.repeated(
            context.latest(), "gathering_time", "gathering_place", "sequence"
        )
        return kept | {key: convoy.get(key) for key in _CONVOY}

    def computed(self, context: Context, values: Values) -> Values:
        people = values.get("people_fed")
        if people is None:
            people = sum(values.get(key) or 0 for key in ("sde1", "sde2", "sde3"))
        each = values.get("rations_each")
        return {"rations": f"{people} × {each} = {people * each}" if people and each else None}


class MovementOrder(Behaviour):
    def prefill(self, context: Context) -> Values:
        """The convoy is as the later of the two orders left it. Each leg has its own route."""
        convoy = context.latest(PREPARATORY, MOVEMENT)
        posts = order_facts.posts(context.state, "crm") or order_facts.posts(
            context.state, "command_post"
        )
        return (
            order_facts.repeated(context.latest(), "direction", "destination", "route")
            | {key: convoy.get(key) for key in _CONVOY}
            | {"vehicle_order": convoy.get("vehicle_order") or _vehicles(convoy)}
            | {"destination": posts[0] if len(posts) == 1 else None}
        )


def _vehicles(order: Values) -> str:
    counts = order.get("vehicles", {})
    return ", ".join(
        f"{count} {row.label}"
        for row in definition(PREPARATORY).field("vehicles").rows
        if (count := counts.get(row.value, {}).get("count"))
    )


BEHAVIOURS = {PREPARATORY: PreparatoryOrder(), MOVEMENT: MovementOrder()}
