"""The French is written out by hand, from the booklet's two frames."""

import pytest

from fieldapp.doctrine.speech import as_text
from fieldapp.forms.catalogue import definition
from fieldapp.operations import classification, documents, issuing, register, victims, work
from fieldapp.operations.subjects import INCIDENT, Subject
from support import scene

AMBIANCE, RENSEIGNEMENT = "sd-ambiance", "sd-renseignement"
FLATS = {
    "building_use": "flats",
    "construction": ["concrete", "brick"],
    "floor_area": 240.5,
    "floors": 3,
    "basements": 1,
    "damage": 75,
    "collapse": ["v", "pancake"],
    "hazards": ["gas", "electricity"],
    "operations": {"shoring": {"needed": True}, "lifting": {"estimate": "2 h"}},
}


def site(worksite_id):
    return Subject("worksite", worksite_id)


def message(tablet, subject, form=RENSEIGNEMENT, signature=None, send=False, **typed):
    """(text, values) of a new message with these answers."""

    def opened(state, draft=None):
        if draft:
            return documents.saved(state, draft, tablet.clock())
        return documents.new(state, form, subject, tablet.clock(), signature)

    def read(state):
        document = opened(state, draft)
        return as_text(document.speech), document.values

    draft = typed and tablet.do(lambda tx: issuing.save(tx, opened(tx), typed))
    if send:
        draft = tablet.do(lambda tx: issuing.issue(tx, opened(tx, draft)))
    return tablet.ask(read)


def lines(tablet, subject, *arguments, **typed):
    return message(tablet, subject, *arguments, **typed)[0].splitlines()


def seen(tablet, subject):
    said = (each for each in lines(tablet, subject) if each.startswith("JE VOIS"))
    return next(said, "").removeprefix("JE VOIS : ")


def classify(tablet, worksite, **facts):
    tablet.do(classification.classify, worksite, facts)


def test_a_worksite_says_everything_with_no_typing(tablet, a, crew):
    flats = scene.worksite(tablet, a, address="2 rue de l’Église", name="Les Tilleuls")
    classify(tablet, flats, missing=7, confirmed_live=3, **FLATS)
    tablet.do(work.assign, flats, crew, 3)
    location = scene.location(tablet, flats, live=3, dead=2)
    [rescued] = tablet.do(victims.mark, location, "extracted")
    tablet.do(register.change, rescued, {"triage": "ua", "names": "Hélène Marchal"})
    tablet.do(victims.mark, location, "removed")
    tablet.do(register.add, flats, {})
    scene.location(tablet, flats)
    tablet.clock.set("20:05")

    assert lines(tablet, site(flats)) == [
        "Chef de secteur A de SGP-1. Message de renseignement numéro 1."
        " Groupe date-heure : le 21 décembre à 20 heures 05.",
        "JE SUIS : Chantier A-1, Les Tilleuls. 2 rue de l’Église.",
        "JE VOIS : Un immeuble d’habitation de 3 étages, avec un sous-sol, en béton et en briques,"
        " d’environ 240,5 mètres carrés, endommagé à 75 pour cent. Effondrement en V et à plat."
        " 4 personnes disparues, dont 2 victimes confirmées vivantes à dégager."
        " Victimes possibles à un emplacement. Une victime sortie vivante."
        " 2 victimes décédées, dont un corps dégagé. Personnes prises en charge, victimes sorties"
        " comprises : une urgence absolue et une personne non triée."
        " Risques secondaires : gaz et électricité.",
        "JE PRÉVOIS : Opérations nécessaires : étaiement et soutènement.",
        "JE FAIS : MGO 3 en cours, recherche et sauvetage rapides : SGP-1.",
        "Fin de message. Parlez.",
    ]


def test_nothing_is_said_for_blanks(tablet):
    unplaced = scene.worksite(tablet, position=[43.613, -1.5])
    assert lines(tablet, site(unplaced), AMBIANCE, {"unit": "FRA03"}) == [
        "COS de FRA03. Message d’ambiance numéro 1."
        " Groupe date-heure : le 21 décembre à 20 heures.",
        f"JE SUIS : Chantier {scene.read(tablet, unplaced, 'code')}."
        " Latitude 43,61300 nord, longitude 1,50000 ouest.",
        "Fin de message. Parlez.",
    ]
    assert seen(tablet, INCIDENT) == "Un chantier en attente."


def test_an_urgent_message_of_an_exercise_asks_for_means(tmp_path):
    tablet = scene.evening(tmp_path, exercise=True)
    tablet.clock.set("2027-03-01 01:00")
    asks = {"unite_sd": {"count": 2}, "cmic": {"count": 1}, "grue": {"count": 0}}
    typed = {"asks": asks, "services": ["gaz"], "other_means": "de l’éclairage"}
    assert lines(tablet, INCIDENT, AMBIANCE, urgent=True, **typed) == [
        "Urgent, urgent, urgent. Exercice. CODIS de COS. Message d’ambiance numéro 1."
        " Groupe date-heure : le 1er mars à une heure.",
        "JE SUIS : Intervention Essai.",
        "JE DEMANDE : 2 unités SD, une CMIC et le service du gaz. De l’éclairage.",
        "Fin de message. Parlez.",
    ]
    tablet.folder.close()


@pytest.mark.parametrize(
    ("facts", "said"),
    [
        (
            {"building_use": "school", "floors": 1, "basements": 0, "damage": 10},
            "Une école d’un étage, sans sous-sol, endommagée à 10 pour cent.",
        ),
        ({"floors": 0, "damage": 0}, "Un bâtiment sans étage, non endommagé."),
        ({"hazards": ["asbestos"]}, "Risque secondaire : amiante."),
        ({"hazard_details": "cuve de fioul"}, "Risque secondaire : cuve de fioul."),
        ({"missing": 0}, "Aucune personne disparue."),
        (
            {"missing": 1, "confirmed_live": 1},
            "Une personne disparue, confirmée vivante, à dégager.",
        ),
        (
            {"missing": 1, "confirmed_live": 0},
            "Une personne disparue. Aucune victime confirmée vivante à dégager.",
        ),
        (
            {"confirmed_live": 0},
            "Nombre de personnes disparues inconnu. Aucune victime confirmée vivante à dégager.",
        ),
        (
            {"confirmed_live": 2},
            "Au moins 2 personnes disparues, dont 2 victimes confirmées vivantes à dégager.",
        ),
    ],
)
def test_genders_zeros_and_unknowns(tablet, a1, facts, said):
    classify(tablet, a1, **facts)
    assert seen(tablet, site(a1)) == said


@pytest.mark.parametrize(
    ("missing", "said"),
    [
        (3, "3 autres personnes disparues."),
        (0, "Aucune autre personne disparue."),
        (None, "Nombre d’autres personnes disparues inconnu."),
    ],
)
def test_in_2020_the_missing_are_other_people(tablet_2020, missing, said):
    worksite = scene.worksite(tablet_2020)
    classify(tablet_2020, worksite, missing=missing, confirmed_live=1, deceased=1)
    assert seen(tablet_2020, site(worksite)) == (
        f"Une victime confirmée vivante à dégager. {said} Une victime décédée."
    )


def test_sub_sites_and_sub_sectors_count_once_and_unknown_parts_say_so(tablet, a, a1, crew):
    east, west = (scene.worksite(tablet, parent=a1) for _site in range(2))
    classify(tablet, east, missing=3, confirmed_live=1, hazards=["gas"])
    classify(tablet, west, missing=2, confirmed_live=2)
    scene.location(tablet, west, live=2)
    tablet.do(work.assign, west, crew, 4)
    part = scene.sector(tablet, parent=a)
    classify(tablet, scene.worksite(tablet, part), hazards=["gas"])
    classify(tablet, scene.worksite(tablet, scene.sector(tablet, "B")), missing=9)

    assert seen(tablet, site(a1)) == (
        "Un sous-chantier en cours et un sous-chantier en attente. 5 personnes disparues,"
        " dont 3 victimes confirmées vivantes à dégager : 2 sur A-1b et une sur A-1a."
        " Risques relevés : gaz sur A-1a."
    )
    assert lines(tablet, Subject("sector", a)) == [
        "COS de Chef de secteur A. Message de renseignement numéro 1."
        " Groupe date-heure : le 21 décembre à 20 heures.",
        "JE SUIS : Secteur A.",
        "JE VOIS : Un chantier en cours et 2 chantiers en attente. Au moins 5 personnes disparues,"
        " dont au moins 3 victimes confirmées vivantes à dégager : 2 sur A-1b et une sur A-1a."
        " Risques relevés : gaz sur A-1a et A-2.",
        "JE FAIS : MGO 4 en cours, recherche et sauvetage complets : SGP-1 sur A-1b.",
        "Fin de message. Parlez.",
    ]
    assert "Au moins 14 personnes disparues" in seen(tablet, INCIDENT)
    assert lines(tablet, Subject("sector", part))[0].startswith(
        "Chef de secteur A de Chef de sous-secteur A.1."
    )


def test_a_divided_worksite_with_its_own_count_is_pointed_out(tablet, a, a1):
    classify(tablet, a1, missing=2)
    classify(tablet, scene.worksite(tablet, parent=a1), missing=1, confirmed_live=1)
    sector = Subject("sector", a)
    assert seen(tablet, sector).endswith(
        "3 personnes disparues, dont une victime confirmée vivante à dégager sur A-1a."
    )
    [warning] = tablet.ask(lambda state: documents.new(state, AMBIANCE, sector, 0).warnings)
    assert warning.startswith("A-1: its own count is added to its sub-sites’.")


def test_a_sector_never_says_nobody_while_a_worksite_is_unknown(tablet, a, a1):
    classify(tablet, a1, missing=0)
    assert seen(tablet, Subject("sector", a)) == (
        "Un chantier en attente. Aucune personne disparue sur les chantiers identifiés."
    )
    scene.worksite(tablet, a)
    assert seen(tablet, Subject("sector", a)) == (
        "2 chantiers en attente. Nombre de personnes disparues inconnu."
    )


def test_a_long_list_of_worksites_is_summed(tablet, a):
    for people in range(8, 0, -1):
        classify(tablet, scene.worksite(tablet, a), missing=people, confirmed_live=people)
    assert seen(tablet, INCIDENT).endswith(
        "dont 36 victimes confirmées vivantes à dégager : 8 sur A-1, 7 sur A-2, 6 sur A-3,"
        " 5 sur A-4, 4 sur A-5, 3 sur A-6 et 3 sur 2 autres chantiers."
    )


def test_counts_are_never_typed_over_and_building_facts_go_to_the_worksite(tablet, a1):
    classify(tablet, a1, missing=4)
    _text, values = message(tablet, site(a1), missing=0, floors=2, address="1 rue Haute")
    assert (values["missing"], values["floors"]) == (4, 2)
    assert scene.read(tablet, a1, "missing", "floors", "address") == (4, 2, "1 rue Haute")


def test_answers_are_carried_but_neither_requests_nor_urgency(tablet, a, a1):
    first = {"recipient": "PC Nord", "homes_threatened": True, "people_threatened": False}
    message(tablet, site(a1), AMBIANCE, send=True, urgent=True, services=["sso"], **first)
    second = {"access": "pont coupé", "outlook": ["long"], "actions": ["shoring", "lifting"]}
    message(tablet, site(a1), send=True, asks={"grue": {"count": 1}}, **second)
    assert lines(tablet, site(a1)) == [
        "PC Nord de Chantier A-1. Message de renseignement numéro 3."
        " Groupe date-heure : le 21 décembre à 20 heures.",
        "JE SUIS : Chantier A-1. Accès : pont coupé.",
        "JE VOIS : Des habitations sont menacées. La population n’est pas menacée.",
        "JE PRÉVOIS : Intervention de longue durée.",
        "JE FAIS : Étaiement et levage.",
        "Fin de message. Parlez.",
    ]
    message(tablet, Subject("sector", a), AMBIANCE, send=True, damage=50)
    assert seen(tablet, Subject("sector", a)).startswith("Une zone bâtie endommagée à 50 pour")


def test_a_relief_takes_over_the_call_sign(tablet, a1, crew):
    tablet.do(work.assign, a1, crew, 3)
    message(tablet, site(a1), send=True)
    tablet.do(work.release, a1, crew)
    tablet.do(work.assign, a1, scene.team(tablet, "FRA03"), 3)
    assert message(tablet, site(a1))[1]["sender"] == "FRA03"


def test_routes_come_from_the_analysis_of_the_area(tablet, a, a1):
    routes = {"radials": {"details": "D 17"}, "ring_roads": {"present": True}}
    message(tablet, Subject("sector", a), "sd-zone-analysis", send=True, routes=routes)
    assert lines(tablet, site(a1))[1] == "JE SUIS : Chantier A-1. Pénétrantes : D 17."


@pytest.mark.parametrize("form", [AMBIANCE, RENSEIGNEMENT])
def test_the_choices_written_back_are_the_classifications(form):
    for key in ("building_use", "construction", "collapse", "hazards"):
        theirs = definition(classification.FORM).field(key)
        assert definition(form).field(key).choices == theirs.choices
