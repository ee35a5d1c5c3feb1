import pytest

from fieldapp.operations import amendments, teams, victims, work
from fieldapp.operations.classification import classify
from fieldapp.refusal import Refusal
from support.scene import location, read, team, worksite


def states(tablet):
    return {each.team["name"]: each.state for each in tablet.ask(teams.standings)}


def test_ending_level_3_waits_for_level_4_unless_none_is_needed(tablet, a, a1, crew):
    a2 = worksite(tablet, a)
    for site, then in ((a1, "release"), (a2, "close")):
        tablet.do(work.assign, site, crew, 3)
        tablet.do(work.complete, site, crew, then)
    assert read(tablet, a1, "state", "level") == ("waiting", 4)
    assert read(tablet, a2, "state", "level") == ("finished", 3)
    assert states(tablet) == {"SGP-1": "available"}


def test_the_box_mark_gains_a_line_per_completed_level(tablet, a1, crew):
    tablet.do(classify, a1, {"voids": "big", "level_needed": "3", "hazards": ["gas"]})
    for level in (2, 3):
        tablet.do(work.assign, a1, crew, level)
        tablet.do(work.complete, a1, crew)
    tablet.do(work.assign, a1, crew, 4)
    lines = ("SGP-1 ASR 2 21 Dec", "SGP-1 ASR 3 21 Dec")
    mark = tablet.ask(work.box_mark, tablet.get("worksite", a1))
    assert mark == ("A-1", lines, ("Gas",), "C", None, False)


@pytest.mark.parametrize(("split", "left_behind"), [(False, "waiting"), (True, "active")])
def test_a_team_leaves_its_worksite_unless_it_splits(tablet, a, a1, crew, split, left_behind):
    tablet.do(work.assign, a1, crew, 3)
    tablet.do(work.assign, worksite(tablet, a), crew, 3, split)
    assert (read(tablet, a1, "state"), states(tablet)) == (left_behind, {"SGP-1": "engaged"})


def test_an_engaged_team_cannot_leave(tablet, a1, crew):
    tablet.do(work.assign, a1, crew, 3)
    with pytest.raises(Refusal, match="SGP-1 is on A-1"):
        tablet.do(teams.change, crew, {"state": "left"})


def test_a_team_on_the_way_has_arrived_once_it_is_assigned(tablet, a1):
    late = team(tablet, "BMPM", state="expected")
    tablet.do(work.assign, a1, late, 3)
    tablet.do(work.release, a1, late)
    assert states(tablet) == {"BMPM": "available"}


def test_two_teams_cannot_share_a_name(tablet, crew):
    with pytest.raises(Refusal, match="already a team"):
        team(tablet, "sgp-1")


def test_a_team_cannot_complete_what_it_had_not_begun(tablet, a1, crew):
    tablet.do(work.assign, a1, crew, 3, at="10:00")
    with pytest.raises(Refusal, match="would not be at work"):
        tablet.do(work.complete, a1, crew, at="09:00")


@pytest.mark.parametrize("at", [None, "09:00"])
def test_a_worksite_cannot_close_over_a_live_victim(tablet, a1, at):
    tablet.do(classify, a1, {"confirmed_live": 1}, at="10:00")
    with pytest.raises(Refusal, match="1 live victim is still trapped"):
        tablet.do(work.close, a1, at=at)


@pytest.mark.parametrize("at", [None, "09:00"])
def test_a_live_contact_reopens_a_worksite_whenever_it_was_made(tablet, a1, at):
    tablet.do(work.close, a1, at="10:00")
    location(tablet, a1, live=1, at=at)
    assert read(tablet, a1, "state") == "waiting"


def test_more_people_missing_reopen_a_worksite(tablet, a1):
    tablet.do(work.close, a1)
    tablet.do(classify, a1, {"missing": 1})
    assert read(tablet, a1, "state") == "waiting"


def test_undoing_the_last_rescue_reopens_a_worksite(tablet, a1):
    tablet.do(victims.mark, location(tablet, a1, live=1), "extracted")
    slip = tablet.last_key
    tablet.do(work.close, a1)
    tablet.do(amendments.undo, slip)
    assert read(tablet, a1, "state", "trapped") == ("waiting", 1)


def test_a_worksite_is_never_finished_while_one_of_its_sites_is_open(tablet, a1):
    site = worksite(tablet, parent=a1)
    with pytest.raises(Refusal, match="A-1a is still open"):
        tablet.do(work.close, a1)
    tablet.do(work.close, site)
    tablet.do(work.close, a1)
    assert read(tablet, a1, "state") == "finished"
    location(tablet, site, live=1)
    assert read(tablet, a1, "state") == "waiting"
    assert not tablet.ask(work.box_mark, tablet.get("worksite", a1)).finished
