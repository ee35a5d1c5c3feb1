"""What must be said with each code. Choices are suggestions, in French as they are spoken."""

from typing import NamedTuple

from fieldapp.language import N_


class Detail(NamedTuple):
    key: str
    prompt: str  # English, to go through `_`
    choices: tuple[str, ...] = ()
    said: str = "{}"
    required: bool = True
    when: tuple[str, str] | None = None  # asked only if that key's answer holds that word
    closed: bool = False  # only a choice will do


def _why(key: str, choices: str = "", required: bool = True) -> Detail:
    return Detail(key, N_("Reason"), _each(choices), "pour {}", required)


def _each(choices: str) -> tuple[str, ...]:
    return tuple(filter(None, choices.split("|")))


def _spill(key: str, prompt: str, said: str, choices: str = "") -> Detail:
    return Detail(key, prompt, _each(choices), said, when=("environment_reason", "deversement"))


def _crash(key: str, prompt: str, said: str, choices: str = "") -> Detail:
    return Detail(key, prompt, _each(choices), said, when=("police_reason", "accident"))


YES_NO = "positif|négatif"
FEW = _each("1|2|3|4")
ADDRESS = Detail("address", N_("Address"))
EXCEPT = Detail("except", N_("Numbers of the units that stay"), required=False)
WITH_POLICE = Detail("with_police", N_("Code 60 goes with 10-35"), ("10-35",), closed=True)
WITH_LEVEL = Detail(
    "with_level",
    N_("Code that goes with Code 99"),
    _each("10-07|10-09|10-12|10-13|10-14|10-15"),
    closed=True,
)
_PLAN = Detail("plan", N_("Number of the intervention plan"), said="plan d’intervention numéro {}")

DETAILS: dict[str, tuple[Detail, ...]] = {
    "10-3": (
        Detail(
            "cancelled",
            N_("What is cancelled"),
            ("affectation annulée", "message annulé"),
            closed=True,
        ),
    ),
    "10-07": (Detail("situation", N_("Building, occupancy and extent")),),
    "10-11": (Detail("contact", N_("Whom to telephone, and the number")),),
    "10-16": (ADDRESS,),
    "10-17": (
        Detail(
            "summary",
            N_("Summary, from the first unit to arrive"),
            ("rien d’apparent",),
            required=False,
        ),
    ),
    "10-18": (_why("survey_reason", "odeur|fumée|alarme en opération", required=False),),
    "10-19": (Detail("false_alarm", N_("Remark"), ("adresse inexistante",), required=False),),
    "10-22": (
        _why("reason", "alarme déclenchée par erreur|feu d’automobile|feu de matelas|inondation"),
        EXCEPT,
    ),
    "10-27": (
        _why("absence_reason", "panne mécanique|inspection mécanique|vacances"),
        Detail(
            "duration",
            N_("For how long"),
            ("une durée indéterminée", "l’avant-midi", "la journée"),
            "pour {}",
        ),
    ),
    "10-31": (
        _why("environment_reason", "déversement|demande d’information|prévention"),
        _spill("quantity", N_("Quantity spilt"), "{}"),
        _spill("substance", N_("Substance and its CANUTEC number"), "{}"),
        _spill("area", N_("Area of the spill"), "superficie de {}"),
        _spill("ground", N_("Surface under the spill"), "sur {}", "béton|terre battue|champ"),
        _spill(
            "water",
            N_("Watercourse nearby"),
            "{} à proximité",
            "aucun cours d’eau|rivière|lac|fleuve|ruisseau",
        ),
    ),
    "10-33": (
        _why(
            "works_reason",
            "épandage de sel|épandage de sable|barrières|pelle mécanique|hydrant défectueux",
        ),
        Detail("hydrant", N_("Hydrant number"), said="numéro {}", when=("works_reason", "hydrant")),
    ),
    "10-34": (
        _why("ambulance_reason", "blessé confirmé|prévention"),
        Detail("injured", N_("Number of injured"), ("0", *FEW), "nombre de blessés : {}"),
        Detail(
            "condition", N_("Patient’s condition"), _each("brûlures|difficulté respiratoire|chute")
        ),
        Detail("ambulances", N_("Ambulances needed"), FEW, "nombre d’ambulances : {}"),
    ),
    "10-35": (
        _why("police_reason", "circulation|enquête|personne nuisible|accident de la circulation"),
        _crash("crash_place", N_("Place of the accident"), "{}"),
        _crash("crash_vehicles", N_("Number and kind of vehicles"), "{}"),
        _crash("crash_injured", N_("Anyone injured"), "blessés : {}", YES_NO),
        _crash("crash_people", N_("Number of people involved"), "personnes impliquées : {}"),
        _crash(
            "crash_ours",
            N_("Service vehicle involved"),
            "véhicule du service impliqué : {}",
            YES_NO,
        ),
        _crash("crash_blocking", N_("Traffic obstructed"), "circulation entravée : {}", YES_NO),
    ),
    "10-36": (
        _why("hydro_reason", "couper le courant|fil tombé|transformateur en feu|poteau brisé"),
        Detail(
            "pole",
            N_("Electrical address"),
            said="adresse électrique {}",
            when=("hydro_reason", "transformateur"),
        ),
    ),
    "10-37": (
        Detail("gas_company", N_("Gas company")),
        _why("gas_reason", "odeur|fuite|conduit brisé|équipement défectueux"),
        Detail("gas_equipment", N_("Equipment required"), said="équipement requis : {}"),
        Detail("tank", N_("Capacity of the tanks"), said="capacité : {}"),
    ),
    "10-38": (
        _why("towing_reason"),
        Detail("towed", N_("Vehicle to be towed")),
        Detail("tow_trucks", N_("Tow trucks needed"), FEW, "nombre de remorqueuses : {}"),
    ),
    "10-39": (
        Detail("railway", N_("Railway company")),
        _why("railway_reason", "accident sur la voie ferrée|feu près de la voie ferrée"),
    ),
    "10-41": (_why("refusal_reason"),),
    "10-43": (Detail("materials", N_("Quantity, kind and place of the materials")), _PLAN),
    "10-44": (Detail("people", N_("How many people, and where")),),
    "10-46": (
        Detail("fire_area", N_("Area on fire"), said="superficie de {}"),
        Detail("forest", N_("Forest reached"), _each(YES_NO), "forêt touchée : {}"),
        Detail("distance", N_("Distance from the flames to the forest"), said="à {} de la forêt"),
        Detail("precaution", N_("Asked as a precaution"), _each(YES_NO), "en prévention : {}"),
    ),
    "10-47": (
        _why("coast_reason", "prévention|sauvetage|entraide"),
        Detail(
            "craft",
            N_("Craft in distress"),
            _each("zodiac|voilier|kayak|planche à voile|avion|hélicoptère"),
        ),
    ),
    "10-50": (Detail("test", N_("What to test"), ("radio", "messagers"), "test {}"),),
    "10-75": (_PLAN,),
    "10-80": (_PLAN,),
    "10-90": (_PLAN,),
    "Code 60": (WITH_POLICE,),
    "Code 99": (WITH_LEVEL,),
}
