"""The column commander's four orders."""

from fieldapp.demo import words
from fieldapp.demo.stage import Stage, Story
from fieldapp.doctrine.times import HOUR, MINUTE
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import command_net, documents, issuing, sectors
from fieldapp.operations.subjects import INCIDENT

_PREPARATORY: Values = {
    "sde1": 24,
    "sde2": 6,
    "sde3": 2,
    "mobile_radios": 7,
    "portable_radios": 16,
    "chargers": 8,
    "vehicles": {"vltt": {"count": 2}, "pl": {"count": 2}, "vtp": {"count": 3}},
    "equipment": "Lots d’écoute, de percement et d’étaiement",
    "further_equipment": "Éclairage, deux groupes électrogènes",
    "worn": "Tenue de déblaiement, casque, gants",
    "kit": "Couchage et rechange pour quatre jours",
    "ration_type": "Rations individuelles",
    "rations_each": 4,
    "deputy": "Cne Aubrelle",
    "rear_guard": "Ltn Corvisan",
    "travel_channel": "DIR 683",
    "gathering_place": "Cour du centre de secours",
}
_MOVEMENT: Values = {
    "direction": "Saint-Orlan, par le sud",
    "route": "Route des Vergers, puis avenue de la Gare. Éviter le Pont-Vieux.",
    "road_interval": 50,
    "town_interval": 20,
    "speed": 70,
    "signals": ["dipped", "beacon", "siren_on_order"],
    "command_call_signs": "Colonne Orlan, Adjoint Orlan",
    "crew_call_signs": "Orlan 1 à Orlan 7, dans l’ordre du convoi",
}
_RADIO: Values = {
    "commander": words.COMMANDER,
    "post_level": "pcc",
    "channel": "DIR 604",
    "codis_channel": "TKG 240",
    "reception_chief": "Ltn Corvisan",
    "reception_channel": "TKG 218",
}
_INITIAL: Values = {
    "disaster": "earthquake",
    "magnitude": 6.1,
    "epicentre": "4 km au nord de Saint-Orlan",
    "commune": "Saint-Orlan",
    "population": ["present"],
    "population_on_site": True,
    "terrain": "Rues du centre encombrées de gravats",
    "reinforcements": {"cyno": {"expected": True, "delay": "1 h"}},
    "outlook": "Répliques probables, avec chute des façades fissurées.",
    "intent": "Classer tous les bâtiments effondrés de la vieille ville avant la nuit.",
    "first_phase": "Reconnaître chaque secteur et faire couper le gaz.",
    "last_phase": "Marquer chaque chantier et rendre compte au PC.",
}


def give(stage: Stage) -> Story:
    stage.do(words.COMMANDER, _issue, "sd-preparatory-order", _PREPARATORY)
    yield 5 * MINUTE
    stage.do(words.COMMANDER, _issue, "sd-movement-order", _MOVEMENT)
    yield HOUR
    stage.do(words.COMMANDER, _radio_plan)
    yield 10 * MINUTE
    stage.do(words.COMMANDER, _issue, "sd-initial-order", _INITIAL)


def _radio_plan(tx: Transaction) -> None:
    rows = command_net.rows(sectors.every(tx), ["chief"])
    tuned = [row | {"channel": f"DIR {612 + 10 * index}"} for index, row in enumerate(rows)]
    _issue(tx, "sd-radio-plan", _RADIO | {"sectors": tuned})


def _issue(tx: Transaction, form_id: str, answers: Values) -> None:
    signature = {"prepared_by": words.COMMANDER, "prepared_role": "Chef de colonne"}
    draft_id = issuing.save(tx, documents.new(tx, form_id, INCIDENT, tx.at, signature), answers)
    issuing.issue(tx, documents.saved(tx, draft_id, tx.at))
