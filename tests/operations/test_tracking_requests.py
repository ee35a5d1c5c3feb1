import pytest

from fieldapp.forms.asks import asked, written
from fieldapp.operations import amendments, requests, teams
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.subjects import INCIDENT, Subject
from fieldapp.refusal import Refusal
from support import scene
from support.printouts import page_with
from support.tablet import paris


@pytest.fixture
def places(tablet):
    sector = scene.sector(tablet, "A")
    sites = [Subject("worksite", scene.worksite(tablet, sector)) for _ in range(2)]
    return Subject("sector", sector), *sites


def ask(tablet, subject, words):
    tablet.do(requests.ask, subject, written(words))


def awaited(tablet, scope="all"):
    return [
        (r["quantity"], r["label"], r["place"]) for r in tablet.ask(requests.outstanding, scope)
    ]


def test_ticks_counts_and_lines_of_text_all_ask():
    form = page_with(
        """{ key = "a", type = "choices", label = "A", choices = { grue = "Grue", sso = "SSO" } },
        { key = "b", type = "grid", label = "B", rows = { grue = "Grue", fpt = "FPT" }, \
          columns = [{ key = "count", type = "count", label = "N" }] },
        { key = "c", type = "longtext", label = "C" }""",
        {},
    ).form
    values = {
        "a": ["grue", "sso"],
        "b": {"grue": {"count": 2}, "fpt": {"count": 0}},
        "c": "3 bâches ; eau potable.\n",
    }
    found = [(each.quantity, each.label.fr) for each in asked(form, "abc", values)]
    assert found == [(2, "Grue"), (1, "SSO"), (3, "bâches"), (1, "eau potable")]


def test_a_repeat_is_not_counted_twice_and_a_higher_number_adds_the_difference(tablet, places):
    _sector, first, second = places
    for words in ("Grue", "grue", "3 grues", "2 grues"):
        ask(tablet, first, words)
    ask(tablet, second, "Grue")
    assert awaited(tablet) == [(1, "Grue", "A-1"), (2, "grues", "A-1"), (1, "Grue", "A-2")]


def test_passing_a_request_up_the_chain_is_a_repeat(tablet, places):
    sector, first, _second = places
    for subject in (first, sector, INCIDENT):
        ask(tablet, subject, "Grue")
    assert awaited(tablet) == [(1, "Grue", "A-1")]
    ask(tablet, sector, "2 grues")
    assert awaited(tablet, sector.id) == [(1, "Grue", "A-1"), (1, "grues", "Sector A")]


def test_units_arrive_one_at_a_time_as_teams_and_a_slip_is_undone(tablet, places):
    ask(tablet, places[1], "2 équipes cyno")
    [request] = tablet.ask(requests.outstanding)
    tablet.do(requests.arrive, request["id"], {"name": "Cyno 1", "team_class": "other"})
    assert awaited(tablet) == [(1, "équipes cyno", "A-1")]
    tablet.do(requests.arrive, request["id"], {"name": "Cyno 2", "team_class": "other"})
    assert awaited(tablet) == []
    tablet.do(amendments.undo, tablet.last_key)
    assert awaited(tablet) == [(1, "équipes cyno", "A-1")]
    assert [(s.team["name"], s.state) for s in tablet.ask(teams.standings)] == [
        ("Cyno 1", "available")
    ]


@pytest.mark.parametrize("how", ["refused", "cancelled"])
def test_a_request_that_ended_can_be_made_again_but_not_granted(tablet, places, how):
    ask(tablet, places[1], "Grue")
    [request] = tablet.ask(requests.outstanding)
    tablet.do(requests.end, request["id"], how)
    with pytest.raises(Refusal, match=f"no longer open: {how}"):
        tablet.do(requests.grant, request["id"], 30)
    ask(tablet, places[1], "Grue")
    assert awaited(tablet) == [(1, "Grue", "A-1")]


def test_open_requests_are_the_needs_of_their_sector_report(tablet, places):
    sector, first, _second = places
    ask(tablet, first, "Grue")
    [request] = tablet.ask(requests.outstanding)
    tablet.do(requests.grant, request["id"], 90, at="09:00")
    assert tablet.get("request", request["id"])["eta"] == paris("10:30")
    tablet.do(requests.add, sector, written("x", 2)._replace(means="usar_heavy"))
    ask(tablet, Subject("sector", scene.sector(tablet, "B")), "Benne")
    needs = tablet.ask(SectorReport(sector.id).suggested, scene.period())
    assert (needs["heavy_needed"], needs["medium_needed"], needs["other_needs"]) == (
        2,
        None,
        "1 × Grue (A-1, expected 21 Dec 2026 10:30)",
    )
