import json
from itertools import pairwise

import pytest

from fieldapp import demo
from fieldapp.journal.check import faults
from fieldapp.journal.folder import DataFolder
from fieldapp.operations import layers, log, reports, sectors, teams
from fieldapp.refusal import Refusal
from support.tablet import Clock, paris


@pytest.fixture
def folder(tmp_path):
    folder = DataFolder(tmp_path, Clock())
    yield folder
    folder.close()


@pytest.fixture(scope="module")
def state(tmp_path_factory):
    folder = DataFolder(tmp_path_factory.mktemp("demo"), Clock("14:00"))
    with demo.create(folder).reading() as state:
        yield state
    folder.close()


def story(store):
    with store.reading() as state:
        return [(line["at"], line["text"]) for line in log.lines(state)]


def is_inside(position, outline):
    lat, lon = position
    ring = outline["coordinates"][0]
    crossings = [
        x1 + (x2 - x1) * (lat - y1) / (y2 - y1)
        for (x1, y1), (x2, y2) in pairwise(ring)
        if (y1 > lat) != (y2 > lat)
    ]
    return sum(x > lon for x in crossings) % 2 == 1


def test_no_two_chiefs_or_leaders_share_a_surname(state):
    people = [each["chief"] for each in state.find("sector")]
    people += [each["leader"] for each in state.find("team") if each.get("leader")]
    assert len({name.split()[1] for name in people}) == len(people) > 10


def test_it_is_an_exercise_that_says_it_is_invented(state):
    assert state.incident["exercise"]
    assert "fictive" in state.incident["name"]
    assert "inventées" in log.lines(state)[-2]["text"]


def test_it_covers_the_thirty_hours_before_now(state):
    instants = [line["at"] for line in log.lines(state)]
    assert min(instants) == paris("2026-12-20 08:00")
    assert paris("13:00") < max(instants) <= paris("14:00")


def test_it_shows_every_stage_of_the_work(state):
    found = state.find("worksite")
    assert sum(not each.get("parent") for each in found) == 40
    assert any(each.get("parent") for each in found)
    assert any(each.get("hazards") for each in found)
    assert {each["state"] for each in found} == {"waiting", "active", "finished"}
    assert sum(each["trapped"] > 0 for each in found) >= 5
    assert {each.get("triage") for each in state.find("victim")} >= {"ua", "ur", "dcd"}
    assert {each.state for each in teams.standings(state)} == set(teams.SHOWN_STATES)
    assert [sectors.label(s) for s in sectors.every(state)] == ["A", "A.1", "A.2", "B", "C", "D"]


def test_its_journal_is_sound_and_its_reports_still_hold(state):
    assert faults(state) == []
    assert {reports.status(state, each).outdated for each in state.find("document")} == {False}


def test_each_worksite_is_a_building_of_the_town_within_its_sector(state):
    [town] = state.find("layer")
    features = json.loads(layers.geojson(state, town))["features"]
    kinds = {each["properties"]["kind"] for each in features}
    assert kinds == {"building", "street", "water", "park"}
    drawn = {each["properties"]["name"]: each["geometry"] for each in features}
    for worksite in state.find("worksite", parent=None):
        assert worksite["outline"] == drawn[worksite["address"]]
        assert is_inside(worksite["position"], worksite["outline"])
        assert is_inside(worksite["position"], state.get("sector", worksite["sector"])["outline"])


@pytest.mark.parametrize(("worksites", "seed"), [(1, 1), (3, -2), (11, 3), (130, 4)])
def test_any_size_has_that_many_worksites_and_someone_to_free(folder, worksites, seed):
    with demo.create(folder, worksites, seed).reading() as state:
        assert len(state.find("worksite", parent=None)) == worksites
        assert any(each["trapped"] for each in state.find("worksite"))


def test_the_seed_decides_the_story(folder):
    first, again, other = (story(demo.create(folder, 5, seed)) for seed in (7, 7, 8))
    assert first == again != other


def test_a_double_tap_makes_one_demo(folder):
    assert demo.create(folder, 2, key="tap") is demo.create(folder, 2, key="tap")
    assert len(list((folder.path / "incidents").glob("*.sqlite"))) == 1
    assert list((folder.path / "incidents").glob("*.part*")) == []


@pytest.mark.parametrize("worksites", [0, -1, 10_001])
def test_a_size_out_of_range_is_refused(folder, worksites):
    with pytest.raises(Refusal, match="1 to 10000"):
        demo.create(folder, worksites)
    assert folder.incident_ids() == []
