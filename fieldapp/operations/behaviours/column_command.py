"""A column's commander takes command, then opens the command post (PCC)."""

from collections.abc import Mapping
from typing import ClassVar

from fieldapp.doctrine import speech
from fieldapp.doctrine.speech import Part, filled, listed, parts
from fieldapp.journal.entry import Values
from fieldapp.operations import command_chain, requests
from fieldapp.operations.behaviours import Context
from fieldapp.operations.behaviours.answers import Answers
from fieldapp.operations.behaviours.stages import Stage, Staged

_ROLES = {"deputy": "mon adjoint", "sector_chief": "chef du premier secteur"}
_PLACES = ("command_post", "transit_point", "command_channel")
_FIRST_MESSAGE_LIMIT = 4000


def predecessor(context: Context) -> Values:
    """Who commands until now, and what was said in the first message d'ambiance."""
    found = context.state.records(
        """SELECT data FROM issues WHERE subject = ? AND meets = 'ambiance' AND NOT withdrawn
        ORDER BY at, clock LIMIT 1""",
        [context.subject.key],
    )
    body = [Part(*each) for issue in found for each in issue["speech"][1:-1]]
    return {
        "first_cos": (command_chain.current(context.state) or {}).get("call_sign"),
        "first_message": speech.as_text(body)[:_FIRST_MESSAGE_LIMIT],
    }


def _departure(a: Answers) -> list[Part]:
    return parts(("", ["Prenez mon départ à votre groupe horaire"]))


def _arrival(a: Answers) -> list[Part]:
    return parts(
        ("JE SUIS", ["Sur les lieux, au contact du premier COS pour un point de situation"])
    )


def _first_orders(a: Answers) -> list[Part]:
    names = (row.get("sector", "").replace(" · ", " ") for row in a.values.get("sectors", ()))
    said = [
        a.takes_command(),
        filled("Sectorisation : {}", listed(names)),
        a.ticks("Vous êtes {}", "first_cos_role", _ROLES),
        a.say("Votre fréquence tactique 1/2 : {}", "given_12"),
        a.say("Votre fréquence tactique 3/4 : {}", "given_34"),
        *a.places(),
        "Poursuivez vos actions et veillez à la sécurité",
        "Rendez compte de tout problème et de toute demande de renfort",
    ]
    return parts(("", said))


class TakingCommand(Staged):
    asking = ("asked_frequencies", "asked", "asked_other")
    shared = ("nature", "wind_from", "wind_speed", "department_activity", *_PLACES)
    stages: ClassVar[Mapping[str, Stage]] = {
        "departure": Stage(_departure, "arrival"),
        "arrival": Stage(_arrival, "command"),
        "command": Stage(_first_orders, "command", takes_command=True, to="Premier COS"),
    }

    def opening(self, context: Context) -> Values:
        state = context.state
        return (super().opening(context) | predecessor(context)) | {
            "called_at": context.now,
            "already_asked": requests.needs(state, requests.outstanding(state)),
        }

    def computed(self, context: Context, values: Values) -> Values:
        found = super().computed(context, values)
        if "listener" in found and values.get("first_cos"):
            found["listener"] = values["first_cos"]
        return found


def _seen(a: Answers) -> list[Part]:
    return parts(
        ("JE SUIS", [a.values.get("address"), *a.whereabouts()]),
        ("JE VOIS", [a.values.get("seen")]),
    )


def _ambiance(a: Answers) -> list[Part]:
    opening = [a.takes_command(), a.when("approves", "Je valide les actions du premier COS")]
    return [*parts(("", opening)), *_seen(a), *parts(("", a.places()))]


def _activated(a: Answers) -> list[Part]:
    switch = "Je bascule sur la fréquence commandement" + a.say(" : {}", "command_channel")
    return parts(("", ["PCC activé", switch]))


def _report(a: Answers) -> list[Part]:
    plans = parts(("JE PRÉVOIS", [a.values.get("foreseen")]), ("JE FAIS", [a.values.get("doing")]))
    return [*_seen(a), *plans]


class PostActivation(Staged):
    asking = ("asked", "asked_other")
    shared = ("commune", "address", *_PLACES)
    stages: ClassVar[Mapping[str, Stage]] = {
        "ambiance": Stage(_ambiance, "activated", "ambiance", takes_command=True),
        "activated": Stage(_activated, "report"),
        "report": Stage(_report, "report", "renseignement"),
    }


BEHAVIOURS = {"msg-taking-command": TakingCommand(), "msg-pcc-activation": PostActivation()}
