import json

import pytest

from fieldapp.exchange.exporting import write
from fieldapp.operations import classification, sectors, victims, worksites
from support.features import load, point, square
from support.tablet import Tablet


@pytest.fixture
def town(tablet):
    sector = tablet.do(sectors.create, {"name": "Gare", "outline": square(1)["geometry"]})
    tablet.do(sectors.create, {"outline": square(2)["geometry"]}, sector)
    school = tablet.do(worksites.create, {"sector": sector, "position": [43.6, 3.9], "name": "É"})
    tablet.do(classification.classify, school, {"confirmed_live": 2, "level_needed": "4"})
    tablet.do(victims.add_location, school, {"live": 2, "dead": 1})
    tablet.do(worksites.create, {"sector": sector})
    load(tablet, [point(kind="well")], "layer")
    return tablet


def test_worksites_are_points_with_their_standing(town):
    first, second = json.loads(town.ask(write, "worksites"))["features"]
    assert first["geometry"] == {"type": "Point", "coordinates": [3.9, 43.6]}
    expected = {"code": "A-1", "sector": "A", "status": "waiting", "category": "B", "name": "É"}
    expected |= {"edition": "2015", "trapped": 2, "dead": 1, "missing": None}
    assert {key: first["properties"][key] for key in expected} == expected
    assert (second["geometry"], second["properties"]["category"]) == (None, None)


@pytest.mark.parametrize(
    ("what", "kind", "count"),
    [("worksites", "worksites", 2), ("sectors", "sectors", 2), ("layers", "layer", 1)],
)
def test_an_export_comes_back_adding_nothing(town, what, kind, count):
    outcome = load(town, town.ask(write, what), kind)
    assert (outcome.added, outcome.known, outcome.remarks) == (0, count, [])


def test_sectors_keep_their_labels_in_another_incident(town, tmp_path):
    other = Tablet(tmp_path / "other")
    load(other, town.ask(write, "sectors"), "sectors")
    assert [sectors.title(each) for each in other.ask(sectors.every)] == ["A · Gare", "A.1"]
    other.folder.close()


def test_an_empty_incident_gives_an_empty_collection(tablet):
    assert json.loads(tablet.ask(write, "worksites"))["features"] == []
