"""Annexes 6 to 10: the wildfire frames, taking command, the PCC and the SAOIELC."""

import pytest

from fieldapp.doctrine import hydraulics, positions, speech
from fieldapp.operations import command_chain, documents, issuing, requests, sectors
from fieldapp.operations.subjects import INCIDENT
from fieldapp.refusal import Refusal

SQUARE = list(positions.read_position("KD02L4.5"))


def fresh(tablet, form, read):
    return tablet.ask(lambda s: read(documents.new(s, f"msg-{form}", INCIDENT, tablet.clock())))


def draft(tablet, form, **typed):
    return tablet.do(
        lambda tx: issuing.save(tx, documents.new(tx, f"msg-{form}", INCIDENT, tx.at), typed)
    )


def look(tablet, draft_id, read):
    return tablet.ask(lambda state: read(documents.saved(state, draft_id, tablet.clock())))


def issue(tablet, draft_id):
    tablet.clock.now += 60
    return tablet.do(lambda tx: issuing.issue(tx, documents.saved(tx, draft_id, tx.at)))


def send(tablet, form, **typed):
    """The call, then the lines of the body."""
    said = look(tablet, issue(tablet, draft(tablet, form, **typed)), lambda d: d.speech)
    call = next(each for each in said[0].sentences if each != "Exercice.")
    return [call, *speech.as_text(said[1:-1]).splitlines()]


def counts(**numbers):
    return {key: {"count": number} for key, number in numbers.items()}


def awaited(tablet):
    return [(each["means"], each["quantity"]) for each in tablet.ask(requests.outstanding)]


def test_a_group_leader_goes_from_departure_to_report_typing_each_fact_once(tablet):
    call = {"fire_position": SQUARE, "commune": "Orvalle", "wind_from": "w", "wind_speed": 60}
    zone = {"slope": "up", "vegetation": ["pines", "scrub"], "density": "dense"}
    assert send(tablet, "fdf3", **call, **zone) == [
        "CODIS de Chef de groupe.",
        "Prenez mon départ.",
    ]
    asking = {"asked_channels": ["canal_air_sol"], "asked_support": ["renforts_aeriens"]}
    assert send(tablet, "fdf3", plume=True, smoke=["grey", "black"], **asking)[1:] == [
        "JE SUIS : En transit.",
        "JE VOIS : Un panache important. Fumées : grises et volutes noires.",
        "JE DEMANDE : Un canal tactique air-sol et des renforts aériens.",
    ]
    assert tablet.ask(command_chain.current) is None
    fire = (
        "JE VOIS : Un feu violent de pins et de broussailles, végétation dense, en phase"
        " ascendante, poussé par un vent d’ouest soufflant à 60 km/h. Surface brûlée : 1,5 hectare."
    )
    assert send(tablet, "fdf3", violent=True, burnt_area=1.5, cos_name="COS Orvalle")[1:] == [
        "JE SUIS : Sur les lieux. En KD02L4.5. Commune d’Orvalle.",
        fire,
        "Je prends le COS, appellation COS Orvalle.",
    ]
    assert send(tablet, "fdf3", flank_attack=["right", "head"], activation=["pc"]) == [
        "CODIS de COS Orvalle.",
        "JE SUIS : En KD02L4.5. Commune d’Orvalle.",
        fire,
        "JE FAIS : Attaque de flanc sur le flanc droit et en tête de feu.",
        "JE DEMANDE : L’activation du PC.",
    ]
    assert awaited(tablet) == [("canal_air_sol", 1), ("renforts_aeriens", 1), ("pc", 1)]
    column = fresh(tablet, "fdf4", lambda d: d.values)
    assert (column["first_cos"], column["fire_dfci"]) == ("COS Orvalle", "KD02L4.5")
    assert fire in column["first_message"]


def test_a_clearance_to_drop_is_not_carried_and_the_next_call_is_to_codis(tablet):
    typed = {"aircraft": "pelican", "bearing": "n", "landmark": "Orvalle", "distance": 2}
    assert send(tablet, "fdf3", stage="aircraft", site_seen=True, drop_cleared=True, **typed) == [
        "Pélican leader de Chef de groupe.",
        "Bonjour. Ma position : au nord d’Orvalle pour 2 kilomètres. Largage autorisé.",
    ]
    following = fresh(tablet, "fdf3", lambda d: d.values)
    assert (following["stage"], following["recipient"]) == ("back", "CODIS")
    assert "drop_cleared" not in following
    with pytest.raises(Refusal, match="not said to CODIS"):
        send(tablet, "fdf3", stage="aircraft", asked_services=["onf"])


def test_groups_asked_on_top_add_up_and_a_refused_one_leaves_the_total(tablet):
    first = send(tablet, "fdf4", engaged=counts(giff=2), asked=counts(giff=3, canadair=2))
    assert first[-1] == "JE DEMANDE : 3 GIFF et 2 Canadair. Soit au total 5 GIFF."
    more = send(tablet, "fdf4", stage="ambiance", asked=counts(giff=1), cut_roads="RD 12")
    assert more[-1] == (
        "JE DEMANDE : En supplément, un GIFF. Soit au total 6 GIFF. La coupure de route : RD 12."
    )
    assert awaited(tablet) == [("giff", 3), ("canadair", 2), ("giff", 1), ("cut_roads:rd 12", 1)]
    tablet.do(requests.end, tablet.ask(requests.outstanding)[0]["id"], "refused")
    last = draft(tablet, "fdf4", asked=counts(ginc=1))
    assert look(tablet, last, lambda d: d.values["totals"]) == counts(giff=3)
    assert "No total for GINC" in look(tablet, last, lambda d: d.warnings[0])


def test_groups_that_arrive_stay_in_the_total_and_earlier_requests_are_not_absorbed(tablet):
    send(tablet, "fdf3", asked=counts(ginc=2))
    first = send(tablet, "fdf4", engaged=counts(ginc=2), asked=counts(ginc=1))
    assert first[-1].endswith("Soit au total 3 GINC.")
    assert awaited(tablet) == [("ginc", 2), ("ginc", 1)]
    tablet.do(requests.arrive, tablet.ask(requests.outstanding)[1]["id"])
    more = send(tablet, "fdf4", stage="ambiance", asked=counts(ginc=1))
    assert more[-1].endswith("Soit au total 4 GINC.")
    assert awaited(tablet) == [("ginc", 2), ("ginc", 1)]


def test_a_place_name_contracts_its_article(tablet):
    flash = send(tablet, "fdf3", stage="flash", commune="Le Vernet", vegetation_other="Chênes")
    assert flash[1:3] == [
        "JE SUIS : Sur les lieux. Commune du Vernet.",
        "JE VOIS : Un feu de chênes.",
    ]
    said = send(tablet, "fdf3", stage="aircraft", bearing="n", landmark="Les Aubiers")
    assert "Ma position : au nord des Aubiers." in said[1]


def test_a_column_commander_takes_command_then_opens_the_post(tablet):
    north = tablet.do(sectors.create, {"name": "Nord"})
    channels = counts(frequence_commandement=1, tactique_34=4)
    assert send(tablet, "taking-command", asked_frequencies=channels) == [
        "CODIS de Chef de colonne.",
        "Prenez mon départ à votre groupe horaire.",
        "JE DEMANDE : Une fréquence commandement et 4 fréquences tactiques 3/4.",
    ]
    assert send(tablet, "taking-command")[1:] == [
        "JE SUIS : Sur les lieux, au contact du premier COS pour un point de situation."
    ]
    rows = [{"sector": "A · Nord", "chief": "Lt Vidal"}]
    typed = {"cos_name": "COS Halle", "command_post": "stade", "first_cos_role": "deputy"}
    assert send(tablet, "taking-command", sectors=rows, **typed) == [
        "Premier COS de Chef de colonne.",
        "Je prends le COS, appellation COS Halle. Sectorisation : A Nord. Vous êtes mon adjoint."
        " Emplacement du PCC : stade. Poursuivez vos actions et veillez à la sécurité."
        " Rendez compte de tout problème et de toute demande de renfort.",
    ]
    assert tablet.get("sector", north)["chief"] == "Lt Vidal"
    assert send(tablet, "pcc-activation", approves=True, seen="un entrepôt en feu")[1:] == [
        "Je prends le COS, appellation COS Halle. Je valide les actions du premier COS.",
        "JE VOIS : Un entrepôt en feu.",
        "Emplacement du PCC : stade.",
    ]
    assert send(tablet, "pcc-activation") == [
        "CODIS de COS Halle.",
        "PCC activé. Je bascule sur la fréquence commandement.",
    ]
    assert len(tablet.ask(command_chain.history)) == 1
    tablet.do(sectors.change, north, {"chief": "Lt Morel"})
    order = fresh(tablet, "saoielc", lambda d: d.values)
    assert order["sectors"] == [{"sector": "A · Nord", "chief": "Lt Morel"}]
    assert (order["cos_name"], order["command_post"]) == ("COS Halle", "stade")
    assert order["situation"] == "un entrepôt en feu"


def test_the_catalogue_has_every_code_of_the_annex(tablet):
    fields = fresh(tablet, "saoielc", lambda d: list(d.form.fields))
    codes = [c.label.fr.split()[0] for f in fields if f.key[:5] == "ideas" for c in f.choices]
    per_objective = zip("ABCDEFGHIJKLMNOPQR", "443413211312223311", strict=True)
    assert codes == [f"{code}.{n + 1}" for code, many in per_objective for n in range(int(many))]


def test_a_fifth_objective_is_warned_of_then_refused(tablet):
    typed = {"objectives_people": ["a", "b", "e"], "ideas_explosion": ["k1"]}
    five = draft(tablet, "saoielc", objectives_fire=["f", "g"], **typed)
    assert look(tablet, five, lambda d: d.warnings) == [
        "5 objectives are ticked (A, B, E, F, G). Keep 4 at most.",
        "“K.1 Shut off the utilities” serves objective K, which is not ticked.",
    ]
    with pytest.raises(Refusal, match="Keep 4 at most"):
        issue(tablet, five)
    issue(tablet, draft(tablet, "saoielc", objectives_fire=["f"], **typed))


@pytest.mark.parametrize(
    ("surface", "load", "flow"),
    [
        *((250, "ordinary", 500), (250, "high", 750), (299, "rc", 299), (300, "rc", 750)),
        *((301, "rc", 753), (200, "rp", 400), (400, "rp", 1200), (400, "sprinklered", 800)),
        *((400, "hydrocarbon", 4000), (200, "polar", 4000)),  # the annex's own LCM 4000
    ],
)
def test_the_flow_is_the_surface_times_the_rate(surface, load, flow):
    assert hydraulics.size(surface, load).flow == flow


@pytest.mark.parametrize(
    ("surface", "load", "expected"),
    [
        (1000, "ordinary", (2000, "4 LDV 500, or 2 LDV 1000", "1 GINC", "1 GALIM at 1,000 m, 1")),
        (2100, "high", (6300, "13 LDV 500, or 7 LDV 1000", "4 GINC", "2 GALIM at 1,000 m, 4")),
        (201, "polar", (4020, "2 LCM 4000", "2 GLIF", "34 min")),
    ],
)
def test_lances_and_groups_are_rounded_up(tablet, surface, load, expected):
    sized = draft(tablet, "saoielc", surface=surface, fire_load=load)
    values = look(tablet, sized, lambda d: d.values)
    assert (values["flow"], values["lances"]) == expected[:2]
    assert all(each in values["groups"] for each in expected[2:])


def test_no_flow_is_made_up_where_the_annex_has_no_rate(tablet):
    small = draft(tablet, "saoielc", surface=100, fire_load="sprinklered")
    assert "flow" not in look(tablet, small, lambda d: d.values)
    assert "no rate for sprinklers" in look(tablet, small, lambda d: d.warnings[0])


def test_channels_come_from_the_radio_plan(tablet):
    tablet.do(sectors.create, {"name": "Nord"})
    plan = {"channel": "218", "sectors": [{"sector": "A · Nord", "channel": "612"}]}
    issue(
        tablet,
        tablet.do(
            lambda tx: issuing.save(tx, documents.new(tx, "sd-radio-plan", INCIDENT, tx.at), plan)
        ),
    )
    assert fresh(tablet, "pcc-activation", lambda d: d.values["command_channel"]) == "218"
    assert fresh(tablet, "saoielc", lambda d: d.values["sectors"]) == [
        {"sector": "A · Nord", "frequency": "612"}
    ]
