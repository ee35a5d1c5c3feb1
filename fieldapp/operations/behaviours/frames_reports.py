"""The comptes rendus, each starting from the last: road rescue and other operations."""

from typing import ClassVar

from fieldapp.doctrine.speech import Part, counted, filled, listed, lowered, parts
from fieldapp.journal.entry import Values
from fieldapp.operations import command_chain
from fieldapp.operations.behaviours import Context, frames_scene, frames_victims
from fieldapp.operations.behaviours import frames_wording as wording
from fieldapp.operations.behaviours.frame_parts import ticked
from fieldapp.operations.behaviours.frames import Frame, remarks
from fieldapp.operations.behaviours.frames_wording import clauses, phrase

# True of one message only.
_SAID_ONCE = ("urgent", "address_status", "obstacle", "temperatures", "traffic_stop_on")
# Recalled from whichever message gave them last, blanks included.
_SHARED = ("nature", "commune", "address", "prv", *frames_victims.KEYS)
_VEHICLES = {
    "car": "un VL",
    "lorry": "un PL",
    "bus": "un bus",
    "tram": "un tram",
    "train": "un train",
}


class Report(Frame):
    nature: ClassVar[str] = ""

    def seen(self, context: Context, values: Values) -> list[str]:
        raise NotImplementedError

    def done(self, context: Context, values: Values) -> list[str]:
        return wording.actions(context, values)

    def meets(self, values: Values) -> str:
        return "renseignement"

    def prefill(self, context: Context) -> Values:
        left_out = (*self.asking, *_SAID_ONCE, *_SHARED)
        keys = [f.key for f in context.form.fields if not f.computed and f.key not in left_out]
        values = {"nature": self.nature} | context.carried(*keys) | super().prefill(context)
        if context.subject.kind == "incident":
            values |= {"recipient": "CODIS"} | context.carried("recipient")
            if commander := command_chain.current(context.state):
                values["sender"] = commander["call_sign"]
        return values

    def computed(self, context: Context, values: Values) -> Values:
        """Naming a lane to stop is asking for it, and is tracked as such."""
        stop = {"traffic_stop": ["arret_circulation"]} if values.get("traffic_stop_on") else {}
        return super().computed(context, values) | stop

    def body(self, context: Context, values: Values) -> list[Part]:
        copied = listed(ticked(context, values, "copy_to"))
        return parts(
            ("", [filled("pour information : {}", copied)]),
            ("JE SUIS", wording.where(context, values)),
            ("JE VOIS", [*self.seen(context, values), *remarks(context, values)]),
            ("JE PRÉVOIS", wording.forecast(context, values)),
            ("JE FAIS", [*self.done(context, values), frames_scene.said(context, values)]),
            ("JE DEMANDE", wording.wanted(context, values)),
        )


class RoadReport(Report):
    asking = ("traffic_stop", *Frame.asking)
    nature = "AVP"

    def seen(self, context: Context, values: Values) -> list[str]:
        burning = listed(ticked(context, values, "burning", _VEHICLES))
        fire = phrase(filled("sur {}", burning), filled("({})", values.get("burning_where")))
        return [
            filled("un AVP mettant en cause {}", listed(_involved(context, values))),
            filled("carburant : {}", listed(ticked(context, values, "fuel"))),
            clauses(
                filled("chargement : {}", values.get("load")),
                filled("code danger {}", values.get("hazard_code")),
                filled("code matière {}", values.get("substance_code")),
            ),
            counted(values.get("passengers"), "passager transporté"),
            *frames_victims.said(values),
            filled("fuite en phase {}", listed(ticked(context, values, "leak_phase"))),
            filled("feu {}", fire),
            wording.traffic(context, values),
        ]


def _involved(context: Context, values: Values) -> list[str]:
    kind = {"school": "scolaire", "tourist": "de tourisme"}.get(values.get("bus_kind", ""))
    bus = phrase(kind, filled("de la société {}", values.get("bus_company")))
    transit = []
    for key in ("bus", "tram", "train"):
        marks = clauses(
            filled("numéro {}", values.get(f"{key}_number")),
            filled("ligne {}", values.get(f"{key}_line")),
        )
        detail = phrase(bus if key == "bus" else "", filled("({})", marks))
        if detail or key in values.get("transit", ()):
            transit.append(phrase(_VEHICLES[key], detail))
    numbered = {"cars": "VL", "two_wheelers": "deux-roues", "lorries": "PL"}
    return [*(counted(values.get(key) or None, name) for key, name in numbered.items()), *transit]


_EVENTS = {
    "fall": "une chute d’objet",
    "htb": "un câble HTB",
    "hta": "un câble HTA",
    "bt": "un câble basse tension",
    "collapse": "un effondrement",
    "flood": "une inondation",
}
_CONCERNED = {
    "dwelling": "une habitation",
    "icpe": "une ICPE",
    "erp": "un ERP",
    "farm": "un site agricole",
    "street": "la voie publique",
}
_NETWORKS = wording.ROADS | {"bus": "le bus", "tram": "le tram", "train": "le train"}


class OtherReport(Report):
    asking = ("traffic_stop", *Frame.asking)

    def seen(self, context: Context, values: Values) -> list[str]:
        events = [
            *ticked(context, values, "events", _EVENTS),
            lowered(values.get("event_other", "")),
        ]
        concerned = listed(ticked(context, values, "concerning", _CONCERNED))
        networks = listed(ticked(context, values, "impact", _NETWORKS))
        impact = clauses(networks, filled("ligne {}", values.get("impact_line")))
        return [
            phrase(listed(events), filled("concernant {}", concerned)),
            filled("impact sur {}", impact),
            wording.traffic(context, values),
            *frames_victims.said(values),
        ]


BEHAVIOURS = {"msg-road-report": RoadReport(), "msg-other-report": OtherReport()}
