import io

import pytest
from PIL import Image
from pypdf import PdfReader

from fieldapp.operations import classification, command_chain, places, requests, sectors, teams
from fieldapp.operations.behaviours.orders import channels
from fieldapp.operations.subjects import INCIDENT
from support import scene


def fill(visitor, form, query="", **answers):
    answers = {name.replace("__", "."): answer for name, answer in answers.items()}
    return visitor.go(f"documents/sd-{form}/edit{query}").submit(**answers)


def give(visitor, form, **answers):
    return fill(visitor, form, **answers).submit("Issue")


def opening(visitor, form, *names, query=""):
    visitor.go(f"documents/sd-{form}/edit{query}")
    return [visitor.value(name) for name in names]


@pytest.fixture
def a(tablet, visitor):
    return tablet.do(sectors.create, {"letter": "A", "name": "Gare", "chief": "Cne Blanc"})


def test_the_movement_order_takes_the_convoy_from_the_preparatory_order(visitor):
    answers = {"deputy": "Ltn Vidal", "travel_channel": "683", "sde1": 9, "sde2": 2}
    vehicles = {"vehicles__vltt__count": 1, "vehicles__pl__count": 0, "vehicles__vtp__count": 2}
    give(visitor, "preparatory-order", rations_each=3, **answers, **vehicles)
    assert "11 × 3 = 33" in visitor.text()
    names = ("deputy", "travel_channel", "vehicle_order", "route")
    assert opening(visitor, "movement-order", *names) == ["Ltn Vidal", "683", "1 VLTT, 2 VTP", ""]
    give(visitor, "movement-order", travel_channel="604", route="Par le col")
    assert opening(visitor, "movement-order", *names) == ["Ltn Vidal", "604", "1 VLTT, 2 VTP", ""]


def test_the_missing_are_unknown_then_exact_then_a_floor(tablet, visitor, a):
    def missing():
        return visitor.go("documents/sd-initial-order").text("#v-missing .value")

    assert missing() == "unknown"
    site = scene.worksite(tablet, a, at="12:00")
    tablet.do(classification.classify, site, {"missing": 4, "confirmed_live": 1})
    assert missing() == "4"
    scene.worksite(tablet, a, at="12:00")
    assert missing() == "at least 4"


def test_the_initial_order_opens_with_what_is_known(tablet, visitor, a):
    scene.team(tablet, sector=a)
    scene.team(tablet, "Partie", state="left")
    tablet.do(classification.classify, scene.worksite(tablet, a, at="12:00"), {"hazards": ["gas"]})
    tablet.do(places.add, "pma", {"type": "Point", "coordinates": [5.5, 44.25]}, "Gymnase")
    dogs = tablet.do(requests.add, INCIDENT, requests.Ask("cyno", ("Cyno", "Dogs"), 1, None))
    tablet.do(requests.grant, dogs, 45)
    analysis = {"weather": ["rain"], "wind_from": "nw", "religions": ["taoist"], "area": 3}
    give(visitor, "zone-analysis", commune="Orlan", **analysis)
    give(visitor, "radio-plan", commander="Cdt Noir", channel="604", sectors__0__channel="612")
    expected = {
        "commune": "Orlan",
        "area": "3",
        "religions": "taoist",
        "hazards": "gas",
        "commander": "Cdt Noir",
        "channel": "604",
        "units.0.team": "SGP-1",
        "units.0.sector": "A · Gare",
        "sectors.0.chief": "Cne Blanc",
        "sectors.0.channel": "612",
        "reinforcements.cyno.expected": "yes",
    }
    assert opening(visitor, "initial-order", *expected) == list(expected.values())
    assert visitor.value("weather").split() == ["Weather:", "Rain", "Wind", "from:", "NW"]
    assert visitor.value("pma").strip().startswith("Gymnase (44.25")
    assert "12:45" in visitor.value("reinforcements.cyno.delay")
    assert not visitor.page.select("[value=Partie]")
    assert "not ticked here: Gas." in visitor.submit(hazards=None).text()
    tablet.clock.set("13:00")
    tablet.do(command_chain.take, "Chef de site")
    found = opening(visitor, "initial-order", "commune", "commander", query=f"?sector={a}")
    assert found == ["Orlan", "Chef de site"]


def test_issuing_the_initial_order_posts_units_and_a_correction_leaves_them(tablet, visitor, a):
    def posted():
        return tablet.ask(teams.editable, team)["sector"]

    team, b = scene.team(tablet), scene.sector(tablet, "B")
    fill(visitor, "initial-order", units__0__sector="a", event_at="2026-12-21T06:30")
    assert posted() is None
    visitor.submit("Issue")
    assert posted() == a
    tablet.do(teams.change, team, {"sector": b})
    visitor.submit("Correct").submit(intent="Tenir").submit("Issue")
    assert posted() == b
    assert opening(visitor, "initial-order", "event_at") == ["2026-12-21T06:30"]


def test_the_radio_plan_writes_chiefs_and_channels_back_and_stays_frozen(tablet, visitor, a):
    typed = {"sectors__0__chief": "Cne Rey", "sectors__0__channel": "612"}
    issued = give(visitor, "radio-plan", channel="604", **typed).address
    diagram = visitor.page.select_one("img.form-picture")["src"]
    assert tablet.ask(channels) == {"incident": "604", a: "612"}
    assert tablet.get("sector", a)["chief"] == "Cne Rey"
    visitor.submit("Correct").submit(**{"sectors.0.channel": "622"})
    assert "622" in visitor.text()
    assert visitor.page.select_one("img.form-picture")["src"] != diagram
    assert visitor.open(issued).page.select_one("img.form-picture")["src"] == diagram
    printed = PdfReader(io.BytesIO(visitor.follow("PDF").response.data))
    assert sum(len(page.images) for page in printed.pages) == 1
    assert Image.open(io.BytesIO(visitor.open(diagram).response.data)).format == "PNG"
    assert "damaged" in visitor.open(diagram[:-20], 404).text("body")


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("Nord", "There is no sector “Nord”. Known: A, B"),
        ("", "Give each line its sector’s letter."),
        ("a", "Sector A is on two lines."),
    ],
)
def test_a_line_that_names_no_sector_of_its_own_is_refused(tablet, visitor, a, cell, message):
    scene.sector(tablet, "B")
    typed = {"sectors.0.channel": "612", "sectors.1.sector": cell, "sectors.1.channel": "622"}
    assert visitor.go("documents/sd-radio-plan/edit").refused(**typed) == {"sectors": message}
    assert visitor.value("sectors.1.channel") == "622"
    assert tablet.ask(channels) == {}


def test_a_new_letter_in_the_radio_plan_makes_a_sector(tablet, visitor):
    fill(visitor, "radio-plan", sectors__0__sector="c · Port", sectors__0__channel="612")
    [sector] = tablet.ask(sectors.every)
    assert (sectors.title(sector), sector["channel"]) == ("C · Port", "612")
