import pytest

from fieldapp.doctrine.speech import as_text
from fieldapp.operations import (
    command_chain,
    documents,
    issuing,
    places,
    register,
    requests,
    teams,
    victims,
)
from fieldapp.operations.subjects import INCIDENT, Subject
from fieldapp.refusal import Refusal
from support import scene
from support.tablet import paris


def draft(tablet, form, subject=INCIDENT, **typed):
    def save(tx):
        return issuing.save(tx, documents.new(tx, f"msg-{form}", subject, tx.at), typed)

    return tablet.do(save)


def read(tablet, draft_id, what):
    now = tablet.clock.now
    return tablet.ask(lambda state: getattr(documents.saved(state, draft_id, now), what))


def body(tablet, draft_id):
    """Without the call and the sign-off."""
    return as_text(read(tablet, draft_id, "speech")[1:-1]).splitlines()


def send(tablet, form, subject=INCIDENT, **typed):
    draft_id = draft(tablet, form, subject, **typed)
    tablet.do(lambda tx: issuing.issue(tx, documents.saved(tx, draft_id, tx.at)))
    return draft_id


def counts(**numbers):
    return {key: {"count": number} for key, number in numbers.items()}


@pytest.mark.parametrize(
    "form", ["group-ambiance", "column-ambiance", "fire-report", "other-report"]
)
def test_nothing_is_said_for_blank_boxes(tablet, form):
    assert body(tablet, draft(tablet, form)) == []


def test_the_group_chief_takes_command_and_the_fire_report_follows_on(tablet):
    sent = send(
        tablet,
        "group-ambiance",
        nature="Feu d’appartement",
        commune="Aucamville",
        address="12 rue des Lilas",
        address_status="changed",
        confirms=["fire", "victims"],
        ua=1,
        imp=2,
        command="take",
        cos_name="COS Lilas",
        on_scene=counts(fpt=2, eps=1, vlm=1),
        services_on_scene=["police"],
        means=counts(vsav=2, vsr=0),
        more_follows=True,
    )
    assert read(tablet, sent, "values")["sender"] == "Chef de groupe"
    assert body(tablet, sent) == [
        "JE SUIS : En intervention pour feu d’appartement, en commune d’Aucamville."
        " Adresse modifiée : 12 rue des Lilas.",
        "JE VOIS : Je confirme un feu et la présence de victimes."
        " 3 victimes, dont une urgence absolue et 2 impliqués.",
        "Je prends le COS, appellation COS Lilas."
        " Moyens sur les lieux : 2 FPT, une EPS, un VLM et la police nationale.",
        "JE DEMANDE : 2 VSAV.",
        "Message complémentaire suivra.",
    ]
    assert tablet.ask(command_chain.current)["call_sign"] == "COS Lilas"
    assert [(r["means"], r["quantity"]) for r in tablet.ask(requests.outstanding)] == [("vsav", 2)]
    report = draft(tablet, "fire-report")
    values = read(tablet, report, "values")
    assert (values["sender"], values["recipient"], values["number"]) == ("COS Lilas", "CODIS", 2)
    assert body(tablet, report) == [
        "JE SUIS : En intervention pour feu d’appartement, en commune d’Aucamville."
        " Adresse : 12 rue des Lilas.",
        "JE VOIS : 3 victimes, dont une urgence absolue et 2 impliqués.",
        "JE FAIS : Moyens sur les lieux : 2 FPT, une EPS, un VLM et la police nationale.",
    ]


def test_the_column_chief_reads_the_posts_from_the_map(tablet):
    point = {"type": "Point", "coordinates": [1.44, 43.6]}
    tablet.do(places.add, "command_post", point, "place du Marché")
    tablet.do(places.add, "crm", point, "stade")
    typed = {"commune": "Le Fauga", "command": "leave", "means_confirmed": True}
    typed |= {"means": counts(ginc=2, galim=1), "services": ["gaz"]}
    sent = send(tablet, "column-ambiance", dcd=0, ua=0, ur=0, imp=0, **typed)
    assert body(tablet, sent) == [
        "JE SUIS : En commune du Fauga.",
        "JE VOIS : Aucune victime.",
        "Je laisse le COS au chef de groupe. Emplacement du PCC : place du Marché."
        " Emplacement du PRM : stade. Je confirme les moyens engagés.",
        "JE DEMANDE : 2 groupes incendie, un groupe alimentation et le service du gaz.",
    ]
    assert tablet.ask(command_chain.current) is None


def test_a_fire_is_described_and_the_next_report_asks_for_nothing(tablet):
    sent = send(
        tablet,
        "fire-report",
        fire_of="flat",
        level_above=2,
        floors=4,
        basements=1,
        burnt_area=1.5,
        usage=["dwelling"],
        adjoining="Le garage",
        fire_phase="contained",
        risks=["spread", "explosion"],
        products=["hydrocarbon", "gas"],
        spread_to="les combles",
        rehoused=1,
        actions=["reconnaissance", "readings"],
        rescued=2,
        extinction_with="une LDV",
        services=["elu"],
    )
    said = [
        "JE VOIS : Un feu d’appartement au R plus 2 d’un bâtiment R plus 4, R moins 1 à usage"
        " d’habitation, attenant au garage. Surface brûlée : 1,5 mètre carré. Feu circonscrit."
        " Risque de propagation et d’explosion. Présence d’hydrocarbures et de gaz.",
        "JE PRÉVOIS : Propagation aux combles. Relogement d’une personne.",
        "JE FAIS : Reconnaissance. Sauvetage de 2 personnes. Extinction au moyen d’une LDV."
        " Mesures d’explosimétrie et de CO.",
    ]
    assert body(tablet, sent) == [*said, "JE DEMANDE : L’élu de permanence."]
    assert body(tablet, draft(tablet, "fire-report")) == said


def test_fire_out_warns_until_the_watch_has_lasted_two_hours_and_is_lifted(tablet):
    def warned(**typed):
        return read(tablet, draft(tablet, "fire-report", fire_phase="out", **typed), "warnings")

    assert warned() == []
    send(tablet, "fire-report", watch="running", watch_means="un FPT")
    tablet.clock.set("21:59")
    assert body(tablet, send(tablet, "fire-report")) == [
        "JE FAIS : Surveillance active en place depuis 20 heures, assurée par un FPT."
    ]
    running = ["The active watch is still running. Lift it before “feu éteint”."]
    assert warned() == warned(watch=None) == running
    assert warned(watch="lifted") == [
        "The active watch lasted 119 min. “Feu éteint” calls for two hours."
    ]
    with pytest.raises(Refusal, match="before it started"):
        send(tablet, "fire-report", watch_until=paris("19:00"))
    tablet.clock.set("22:00")
    send(tablet, "fire-report", watch="lifted")
    assert warned() == []
    tablet.clock.set("23:00")
    again = draft(tablet, "fire-report", watch="running")
    assert read(tablet, again, "values")["watch_since"] == paris("23:00")


def test_a_road_accident(tablet):
    sent = send(
        tablet,
        "road-report",
        road_type="motorway",
        road_number="A64",
        junction_from="35",
        kilometre="12",
        junction_to="36",
        cars=2,
        two_wheelers=2,
        bus_kind="school",
        ur=2,
        bus_line="7",
        entrapped=1,
        burning=["car"],
        traffic=["stopped"],
        lanes=2,
        extrication_of="la conductrice",
        traffic_stop_on="la voie 1",
        services=["crs"],
    )
    assert body(tablet, sent) == [
        "JE SUIS : En intervention pour AVP."
        " Sur l’autoroute A64, entre les échangeurs 35 et 36, au PK 12.",
        "JE VOIS : Un AVP mettant en cause 2 VL, 2 deux-roues et un bus scolaire (ligne 7)."
        " 2 victimes : 2 urgences relatives. Une victime incarcérée. Feu sur un VL."
        " Circulation coupée sur 2 voies.",
        "JE FAIS : Désincarcération de la conductrice.",
        "JE DEMANDE : L’arrêt de la circulation sur la voie 1. Les CRS.",
    ]
    assert {r["means"] for r in tablet.ask(requests.outstanding)} == {"arret_circulation", "crs"}


def test_a_worksite_gives_its_address_its_register_and_those_still_trapped(tablet):
    site = scene.worksite(tablet, scene.sector(tablet, "A"), address="3 rue Haute")
    spot = scene.location(tablet, site)
    for mark, people in (("live", 3), ("extracted", 1), ("dead", 2), ("removed", 1)):
        tablet.do(victims.mark, spot, mark, people)
    tablet.do(register.add, site, {"triage": "imp", "names": "Jeanne Vidal"})
    tablet.do(register.add, scene.worksite(tablet), {"triage": "ua"})
    here = Subject("worksite", site)
    typed = {"events": ["collapse"], "concerning": ["dwelling"], "address": "5 rue Haute"}
    assert body(tablet, draft(tablet, "other-report", here, **typed)) == [
        "JE SUIS : Sur le chantier A-1. Adresse : 5 rue Haute.",
        "JE VOIS : Un effondrement concernant une habitation. 3 victimes, dont 2 décédés et un"
        " impliqué. En plus, une personne non triée. 2 victimes vivantes restent à dégager.",
    ]
    assert tablet.get("worksite", site)["address"] == "5 rue Haute"
    assert read(tablet, draft(tablet, "other-report"), "values")["victims"] == 4


def test_a_thinner_register_does_not_lower_the_last_count(tablet):
    send(tablet, "group-ambiance", ua=3)
    tablet.do(register.add, scene.worksite(tablet), {"triage": "ur"})
    report = draft(tablet, "other-report")
    assert read(tablet, report, "values")["victims"] == 3
    assert read(tablet, report, "warnings") == [
        "The record differs: 0 DCD, 0 UA, 1 UR, 0 involved and 0 not yet triaged."
    ]


def test_one_zero_does_not_mean_no_victim(tablet):
    assert body(tablet, draft(tablet, "other-report", dcd=0)) == ["JE VOIS : Aucun décédé."]


def test_means_on_scene_follow_the_teams_and_count_none_twice(tablet):
    ambulance = scene.team(tablet, "VSAV 1 Muret")
    scene.team(tablet, "SGP-1")
    scene.team(tablet, "FPT 2", state="expected")
    send(tablet, "group-ambiance", on_scene=counts(vsav=3))
    tablet.clock.set("21:00")
    tablet.do(teams.change, ambulance, {"state": "left"})
    assert body(tablet, draft(tablet, "other-report")) == [
        "JE FAIS : Moyens sur les lieux : 2 VSAV et SGP-1."
    ]
