"""What is said at each stage of the two wildfire frames."""

from fieldapp.doctrine.speech import Part, de, filled, listed, lowered, parts
from fieldapp.operations.behaviours.answers import Answers
from fieldapp.operations.behaviours.frame_parts import ticked
from fieldapp.operations.behaviours.frames_wording import of, of_place

_SIDES = {"right": "sur le flanc droit", "left": "sur le flanc gauche", "head": "en tête de feu"}
_SLOPES = {"up": "en phase ascendante", "down": "en phase descendante", "flat": "en terrain plat"}
_BEARINGS = {"n": "au nord", "s": "au sud", "e": "à l’est", "w": "à l’ouest"}
_REINFORCEMENTS = "Je confirme la demande de renforts terrestres et aériens"


def _fire(a: Answers) -> list[str]:
    plants = [*ticked(*a, "vegetation"), lowered(a.values.get("vegetation_other") or "")]
    kind = listed(map(of, plants))
    wind = [*map(de, ticked(*a, "wind_from")), a.say("soufflant à {} km/h", "wind_speed")]
    details = [
        a.ticks("végétation {}", "density"),
        a.ticks("{}", "slope", _SLOPES),
        filled("poussé par un vent {}", " ".join(filter(None, wind))),
    ]
    fire = " ".join(filter(None, ("Un feu", a.when("violent", "violent"), kind)))
    return [
        ", ".join(filter(None, (fire, *details))),
        a.amount("Surface brûlée : {}", "burnt_area", "hectare"),
        a.amount("Surface menacée : {}", "threatened_area", "hectare"),
        a.amount("Front de feu : {}", "front_length", "kilomètre"),
    ]


def _either(a: Answers, key: str, yes: str, no: str) -> str:
    return "" if a.values.get(key) is None else yes if a.values[key] else no


def departure(a: Answers) -> list[Part]:
    said = ["Prenez mon départ" + a.say(" vers l’origine du feu : {}", "heading_for")]
    return parts(("", [*said, *a.places(), a.say("Fréquence du PT : {}", "transit_frequency")]))


def transit(a: Answers) -> list[Part]:
    colour = a.ticks("Fumées : {}", "smoke", {"grey": "grises", "brown": "marron"})
    return parts(
        ("JE SUIS", ["En transit"]), ("JE VOIS", [a.when("plume", "Un panache important"), colour])
    )


def flash(a: Answers) -> list[Part]:
    closing = [
        a.when("confirms_reinforcements", _REINFORCEMENTS),
        a.say("Point d’engagement : {}", "engagement_point"),
        a.takes_command(),
    ]
    return parts(
        ("JE SUIS", ["Sur les lieux", *a.whereabouts()]), ("JE VOIS", _fire(a)), ("", closing)
    )


def leaving(a: Answers) -> list[Part]:
    return parts(("", ["Je quitte le RIS et je bascule sur l’air-sol"]))


def aircraft(a: Answers) -> list[Part]:
    landmark = a.values.get("landmark")
    where = [
        a.ticks("{}", "bearing", _BEARINGS),
        landmark and (of_place(landmark) if a.values.get("bearing") else landmark),
        a.amount("pour {}", "distance", "kilomètre"),
    ]
    said = [
        "Bonjour",
        filled("Ma position : {}", " ".join(filter(None, where))),
        a.ticks("Obstacles sur zone : {}", "air_obstacles", {"lines": "lignes à haute tension"}),
        a.values.get("air_briefing"),
        _either(
            a, "crews_safe", "Personnels en sécurité", "Les personnels ne sont pas en sécurité"
        ),
        "" if a.values.get("site_seen") else "Avez-vous la vision du chantier ?",
        _either(a, "drop_cleared", "Largage autorisé", "Largage interdit"),
        "Recontactez-moi sur le RIS" if "recontact" in a.values.get("air_steps", ()) else "",
    ]
    return parts(("", said))


def back_on_ris(a: Answers) -> list[Part]:
    said = [
        "Je reprends le RIS",
        a.amount("Retour des avions dans {}", "return_delay", "minute"),
        a.amount("Autonomie : {}", "endurance", "minute"),
    ]
    return parts(("", said))


def _report(a: Answers, foreseen: list[str], doing: list[str]) -> list[Part]:
    tracks = [a.ticks("{}", "tracks", _SIDES), a.values.get("tracks_details")]
    seen = [
        *_fire(a),
        filled("Rocades et pénétrantes : {}", ", ".join(filter(None, tracks))),
        a.say("Points sensibles : {}", "sensitive_points"),
        a.say("Points d’eau : {}", "water_points"),
    ]
    return parts(
        ("", [a.when("informed", "Chef de colonne pour information")]),
        ("JE SUIS", a.whereabouts()),
        ("JE VOIS", seen),
        ("JE PRÉVOIS", foreseen),
        ("JE FAIS", doing),
    )


def group_report(a: Answers) -> list[Part]:
    actions = {
        "flank_attack": "Attaque de flanc {}",
        "breakthrough": "Attaque par percée de flanc {}",
        "protection": "Protection de point sensible {}",
        "drops": "Largages {}",
    }
    return _report(a, [], [a.ticks(phrase, key, _SIDES) for key, phrase in actions.items()])


def _sectors(a: Answers) -> list[str]:
    """A chief's name is not said on the air."""
    rows = (Answers(a.context, row) for row in a.values.get("sectors", ()))
    return [
        phrase
        for row in rows
        for phrase in (
            row.say("Secteur {}", "sector").replace(" · ", ", "),
            row.say("Missions : {}", "missions"),
            row.say("Fréquence : {}", "frequency"),
            row.say("Moyens : {}", "means"),
        )
    ]


def order(a: Answers) -> list[Part]:
    return parts(
        ("SITUATION", [a.values.get("situation")]),
        ("RISQUES ET ENJEUX", [a.values.get("risks")]),
        ("OBJECTIFS", [a.values.get("aims")]),
        ("SECTORISATION", [a.values.get("sectorisation")]),
        ("IDÉES DE MANŒUVRE", [a.say("Aéro : {}", "air_plan"), *_sectors(a)]),
        ("COMMANDEMENT", [a.takes_command(), *a.places()]),
    )


def ambiance(a: Answers) -> list[Part]:
    delay, side = (
        a.amount("dans {}", "stakes_delay", "minute"),
        a.ticks("{}", "stakes_side", _SIDES),
    )
    seen = [
        a.when("unfavourable", "Situation défavorable"),
        *_fire(a),
        a.ticks("En évolution libre {}", "free_spread", _SIDES),
        a.ticks("Enjeux : {}", "stakes"),
        filled("Menace {}", " ".join(filter(None, (delay, side)))),
    ]
    closing = [
        a.when("confirms_reinforcements", _REINFORCEMENTS),
        a.when("confirms_cuts", "Je confirme les coupures" + a.say(" : {}", "cuts_asked")),
        a.when("air_function", "J’active la fonction aéro"),
        a.takes_command(),
    ]
    return parts(("JE SUIS", a.whereabouts()), ("JE VOIS", seen), ("", closing))


def flight(a: Answers) -> list[Part]:
    return parts(("", ["Je pars en reconnaissance hélico", "Pour l’aéro : je fais le tour du feu"]))


def back_at_post(a: Answers) -> list[Part]:
    return parts(("", ["Reconnaissance terminée, je suis de retour au PCC"]))


def column_report(a: Answers) -> list[Part]:
    risks = a.ticks("{}", "spread_to", {"village": "au village", "campsite": "au camping"})
    details = a.say(" : {}", "spread_details")
    foreseen = f"Un risque de propagation {risks}".strip() + details if risks or details else ""
    doing = [a.say("Sectorisation : {}", "sectorisation"), *_sectors(a), a.say("{}", "manoeuvre")]
    return _report(a, [foreseen], doing)
