import pytest
from werkzeug.datastructures import MultiDict

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Sheet
from fieldapp.forms.types import Moment
from fieldapp.language import speaking
from fieldapp.operations import classification, documents, issuing, places, sectors, teams, work
from fieldapp.operations.command_net import channels
from fieldapp.operations.subjects import INCIDENT, Subject
from support import scene

POINT = {"type": "Point", "coordinates": [5.5, 44.25]}


@pytest.fixture
def tablet(tmp_path):
    tablet = scene.evening(tmp_path)
    with speaking("fr"):
        yield tablet
    tablet.folder.close()


def save(tablet, form, sector=None, issued=False, **answers):
    def act(tx):
        subject = Subject("sector", sector) if sector else INCIDENT
        draft = issuing.save(tx, documents.new(tx, form, subject, tx.at), answers)
        return issuing.issue(tx, documents.saved(tx, draft, tx.at)) if issued else draft

    return tablet.do(act)


def read(tablet, ref, sector=None):
    """The values and warnings of a draft, or of a new form."""

    def query(state):
        subject, now = Subject("sector", sector) if sector else INCIDENT, tablet.clock()
        is_new = ref.startswith("sgc-")
        found = (
            documents.new(state, ref, subject, now) if is_new else documents.saved(state, ref, now)
        )
        return found.values, [each for each in found.warnings if "Périodes" not in each]

    return tablet.ask(query)


def cells(rows, *keys):
    return [tuple(row.get(key) for key in keys) for row in rows]


@pytest.fixture
def town(tablet):
    a, b = scene.sector(tablet, "A"), scene.sector(tablet, "B")
    part = scene.sector(tablet, parent=a)
    tablet.do(sectors.change, a, {"name": "Gare", "chief": "Cne Blanc", "channel": "612"})
    tablet.do(sectors.change, b, {"channel": "613"})
    save(tablet, "sd-radio-plan", issued=True, channel="604", codis_channel="OPE 30")
    site = scene.worksite(tablet, a)
    tablet.do(classification.classify, site, {"hazards": ["gas"]})
    tablet.do(classification.classify, scene.worksite(tablet, b), {"hazards": ["asbestos"]})
    crew = scene.team(tablet, "SGP-1", leader="Adj Roux", strength=12)
    tablet.do(work.assign, site, crew, 3)
    scene.team(tablet, "SGP-2", sector=part)
    scene.team(tablet, "SGP-3", sector=b, state="expected")
    scene.team(tablet, "SGP-4", sector=a, state="left")
    return a, b, part


def test_205_starts_from_the_record_and_says_what_it_drops(tablet, town):
    assert cells(read(tablet, "sgc-205")[0]["channels"], "function", "channel", "assignment") == [
        ("command", "604", "PC et chefs de secteur"),
        ("tactical", "612", "A · Gare"),
        ("tactical", "613", "B"),
        ("dispatch", "OPE 30", "CODIS"),
    ]
    line = {"function": "tactical", "channel": "620", "assignment": "Secteurs a.1 et B"}
    draft = save(tablet, "sgc-205", channels=[line])
    a, b, part = town
    assert tablet.ask(channels) == {"incident": "604", a: "612", b: "613", part: "620"}
    assert "Canal 613 – B" in read(tablet, draft)[1][0]


def test_204_has_its_own_teams_hazards_and_channels(tablet, town):
    tablet.do(places.add, "hazard", POINT, "Cuve")
    values, warnings = read(tablet, "sgc-204", town[0])
    assert (values["division"], values["supervisor"], warnings) == ("A · Gare", "Cne Blanc", [])
    assert cells(values["resources"], "resource", "leader", "strength", "contact", "notes") == [
        ("SGP-1", "Adj Roux", 12, "Canal 612", "A-1 (MGO 3)"),
        ("SGP-2", None, None, "Canal 612", None),
    ]
    assert values["instructions"] == "Gaz (A-1)\nDanger · Cuve (44.250000, 5.500000)"
    assert cells(values["communications"], "name", "contact") == [
        ("Commandement – PC et chefs de secteur", "Canal 604"),
        ("Tactique – A · Gare", "Canal 612"),
        ("Répartition – CODIS", "OPE 30"),
    ]
    draft = save(tablet, "sgc-204", town[0], instructions="Gazon glissant. Danger : cuve")
    assert "Gaz; Danger · Cuve" in read(tablet, draft)[1][0]


def test_204_follows_203_205_215_and_215a(tablet, town):
    chart = {"branches": [{"branch": "I", "director": "Cdt Gris"}], "operations_chief": "Lcl Brun"}
    save(tablet, "sgc-203", sectors=[{"sector": "A", "chief": "Cne Blanc", "branch": "I"}], **chart)
    line = {"channel": "7", "frequency": "155,5", "system": "VHF", "assignment": "a"}
    save(tablet, "sgc-205", channels=[line])
    save(tablet, "sgc-215", assignments=[{"division": d, "work": f"Étayer {d}"} for d in "AB"])
    hazards = [{"division": "A", "hazard": "Gaz (A-1)", "mitigation": "Explosimètre"}]
    save(tablet, "sgc-215a", hazards=[*hazards, {"division": "B", "hazard": "Puits"}])
    values = read(tablet, "sgc-204", town[0])[0]
    keys = ("operations_chief", "branch", "branch_director", "work", "instructions")
    assert cells([values], *keys) == [
        ("Lcl Brun", "I", "Cdt Gris", "A – Étayer A", "Gaz (A-1) → Explosimètre")
    ]
    assert values["communications"] == [{"name": "a", "contact": "155,5 / VHF / Canal 7"}]


def test_216_counts_a_team_on_two_lists_once(tablet, town):
    assert "pas encore de SGC 204" in read(tablet, "sgc-216")[1][0]
    for sector in town:
        save(tablet, "sgc-204", sector)
    values = read(tablet, "sgc-216")[0]
    assert cells(values["totals"], "division", "radios") == [("A · Gare", 2), ("A.1", 2), ("B", 2)]
    assert (values["total"], values["tactical_frequency"]) == (6, "Canal 604")
    draft = save(tablet, "sgc-216", units=[{"radios": 4}, {"resource": "SGP-1"}])
    assert read(tablet, draft)[0]["total"] == {"at_least": 4}


def test_213_keeps_a_reply_and_a_correction_apart_and_loses_neither(tablet):
    def on(draft, use_case, *more):
        return tablet.do(lambda tx: use_case(tx, documents.saved(tx, draft, tx.at), *more))

    sent = save(tablet, "sgc-213", issued=True, recipient="PC", sender="A", message="Deux bennes")
    reply, correction = on(sent, issuing.correct, True), on(sent, issuing.correct)
    assert reply != correction
    assert (on(sent, issuing.correct, True), on(sent, issuing.correct)) == (reply, correction)
    on(reply, issuing.save, {"reply": "Livrées", "replied_signature": "1,1 2,2"})
    on(correction, issuing.save, {"message": "Trois bennes"})
    on(correction, issuing.issue)
    assert on(correction, issuing.correct, True) == reply
    on(reply, issuing.issue)
    values = read(tablet, reply)[0]
    assert (values["message"], values["reply"]) == ("Trois bennes", "Livrées")
    assert "replied_signature" not in values  # it was given for two


def test_214_says_how_many_teams_it_leaves_out(tablet):
    def add(tx):
        for number in range(203):
            teams.create(tx, {"name": f"E{number}", "team_class": "light"})

    tablet.do(add, at="08:00")
    rows = read(tablet, "sgc-214")[0]["personnel"]
    assert (len(rows), rows[-1]) == (200, {"name": "Et 4 autres équipes, faute de place."})


def test_217a_always_lists_what_205_assigns(tablet, town):
    values, warnings = read(tablet, save(tablet, "sgc-217a", spare=[{"channel": "613"}]))
    assert cells(values["assigned"], "channel", "remarks")[1] == ("612", "Affectée – tactique")
    assert "Canal 613" in warnings[0]


def test_206_takes_the_map_and_the_zone_analysis(tablet):
    for kind, name in (("pma", "Gymnase"), ("assembly", "Parvis"), ("helipad", "Stade")):
        tablet.do(places.add, kind, POINT, name)
    hospitals = [{"name": "CH d’Orlan", "place": "Orlan", "phone": "15"}]
    save(tablet, "sd-zone-analysis", issued=True, hospitals=hospitals)
    values = read(tablet, "sgc-206")[0]
    assert [row["place"].split()[0] for row in values["stations"]] == ["Gymnase", "Parvis"]
    assert cells(values["transport"], "mode", "place") == [("air", "Stade (44.250000, 5.500000)")]
    assert values["hospitals"] == hospitals


def test_215_has_only_the_teams_on_the_spot(tablet, town):
    rows = read(tablet, "sgc-215")[0]["resources"]
    assert cells(rows, "division", "kind", "available", "needed") == [
        ("A · Gare", "Équipe USAR lourde", 1, None),
        ("A.1", "Équipe USAR lourde", 1, None),
    ]


def test_215_subtracts_and_totals(tablet):
    lines = [
        {"kind": "Grue", "required": 5, "available": 2},
        {"kind": "grue", "required": 1, "available": 4},
        {"kind": "Grue", "grouped": True, "required": 1, "available": 0},
        {"kind": "VSAV", "required": 3, "needed": 9},
        {"kind": "VSAV", "required": 2, "available": 1},
    ]
    values = read(tablet, save(tablet, "sgc-215", resources=lines))[0]
    assert [row.get("needed") for row in values["resources"]] == [3, 0, 1, None, 1]
    assert cells(values["totals"], "kind", "required", "available", "needed") == [
        ("Grue", 6, 6, 3),
        ("Grue", 1, 0, 1),
        ("VSAV", 5, {"at_least": 1}, {"at_least": 1}),
    ]
    posted = MultiDict({"resources.0.needed": "8"})
    assert Sheet(definition("sgc-215"), Moment("UTC", 0), values, posted).changes == {}


def test_215a_lists_hazards_by_sector(tablet, town):
    rows = read(tablet, "sgc-215a")[0]["hazards"]
    assert cells(rows, "division", "hazard") == [("A · Gare", "Gaz (A-1)"), ("B", "Amiante (B-1)")]
    lacking, bare = read(tablet, save(tablet, "sgc-215a", hazards=rows[:1]))[1]
    assert "Amiante (B-1)" in lacking
    assert bare.endswith("1.")
