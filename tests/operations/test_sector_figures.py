"""Each counting rule of the sector report."""

import pytest

from fieldapp.operations import figures, overview, register, teams, victims, work, worksites
from fieldapp.operations.sector_report import SectorReport
from support.scene import counted, location, period, read, sector, team, worksite


def test_a_period_includes_its_start_and_excludes_its_end(tablet, a1):
    v = location(tablet, a1, live=15, at="08:00")
    for people, at in ((1, "09:59:59"), (2, "10:00"), (4, "11:59:59"), (8, "12:00")):
        tablet.do(victims.mark, v, "extracted", people, at=at)
    found = counted(tablet, "victims.rescued.", start="10:00", end="12:00")
    assert found == {"period": 6, "overall": 7}


def test_an_event_counts_when_it_happened_and_not_when_it_was_typed(tablet, a1):
    location(tablet, a1, dead=1, at="09:00")
    assert counted(tablet, "victims.dead.", end="10:00") == {"period": 1, "overall": 1}
    assert counted(tablet, "victims.dead.", start="19:00") == {"overall": 1}


@pytest.mark.parametrize(
    ("end", "expected"),
    [
        ("08:00", {}),
        ("09:00", {"waiting.total": 1}),
        ("09:01", {"active.total": 1}),
        ("10:01", {"active.total": 1, "active.level_3": 1}),
        ("11:01", {"waiting.total": 1, "waiting.level_4": 1}),
        ("12:01", {"active.total": 1, "active.level_4": 1}),
        ("13:00", {"active.total": 1, "active.level_4": 1}),
        ("13:01", {"finished.total": 1, "finished.level_4": 1}),
        ("14:01", {"waiting.total": 1, "waiting.level_4": 1}),
    ],
)
def test_states_and_levels_are_those_at_the_end_of_the_period(tablet, a1, crew, end, expected):
    tablet.do(work.assign, a1, crew, 2, at="09:00")
    tablet.do(work.assign, a1, crew, 3, at="10:00")
    tablet.do(work.complete, a1, crew, at="11:00")
    tablet.do(work.assign, a1, crew, 4, at="12:00")
    tablet.do(work.complete, a1, crew, "close", at="13:00")
    tablet.do(work.reopen, a1, at="14:00")
    assert counted(tablet, "worksites.", start="07:00", end=end) == expected


def test_a_divided_worksite_counts_through_its_sites_and_victims_wherever_they_are(tablet, a1):
    location(tablet, a1, dead=1, at="09:00")
    location(tablet, worksite(tablet, parent=a1, at="10:00"), dead=2, at="10:00")
    worksite(tablet, parent=a1, at="11:00")
    found = [counted(tablet, "worksites_", end=end) for end in ("09:30", "10:30", "11:30")]
    assert [each["identified"] for each in found] == [1, 1, 2]
    assert counted(tablet, "victims.dead.") == {"period": 3, "overall": 3}


def test_finished_sites_do_not_hide_a_live_victim_on_their_worksite(tablet, a1):
    tablet.do(work.close, worksite(tablet, parent=a1), at="09:00")
    tablet.do(victims.mark, location(tablet, a1, live=1, at="10:00"), "extracted", at="11:00")
    assert counted(tablet, "worksites.", end="10:30") == {"finished.total": 1}
    box_18 = [
        tablet.ask(SectorReport("all").suggested, period(end=end))["activities"]
        for end in ("09:30", "10:30", "11:30")
    ]
    assert box_18 == [None, "Live victims still trapped: 1 (A-1)", None]


def test_box_16_keeps_someone_who_dies_after_the_rescue(tablet, a1):
    [line] = tablet.do(victims.mark, location(tablet, a1, live=1), "extracted")
    tablet.do(register.change, line, {"triage": "dcd"})
    assert counted(tablet, "victims.") == {"rescued.period": 1, "rescued.overall": 1}


def test_box_17_counts_a_death_once_when_it_is_confirmed(tablet, a1):
    v = location(tablet, a1, live=1, dead=1, at="09:00")
    tablet.do(victims.mark, v, "died", at="10:00")
    tablet.do(victims.mark, v, "removed", 2, at="11:00")
    assert counted(tablet, "victims.", start="10:00") == {"dead.period": 1, "dead.overall": 2}
    assert counted(tablet, "victims.", start="10:30") == {"dead.overall": 2}


def test_the_incident_is_its_sectors_and_what_has_no_sector(tablet, a):
    places = (a, sector(tablet, parent=a), sector(tablet, "B"), None)
    for place, dead in zip(places, (1, 2, 4, 8), strict=True):
        location(tablet, worksite(tablet, place), dead=dead)
    dead = [counted(tablet, "victims.dead.", scope)["overall"] for scope in (*places[:3], "none")]
    assert dead == [3, 2, 4, 8]
    columns = tablet.ask(overview.columns)
    assert [each.figures["victims.dead.overall"] for each in columns] == [3, 4, 8, 15]
    assert [each.figures["worksites_identified"] for each in columns] == [2, 1, 1, 4]


def test_a_moved_worksite_takes_its_figures_and_its_sites_along(tablet, a, a1):
    site, b = worksite(tablet, parent=a1), sector(tablet, "B")
    location(tablet, site, dead=1)
    tablet.do(worksites.change, a1, {"sector": b})
    assert read(tablet, site, "code") == "B-1a"
    assert counted(tablet, "", a) == {}
    assert counted(tablet, "victims.dead.", b) == {"period": 1, "overall": 1}


def test_teams_count_by_class_while_they_are_present(tablet, a):
    team(tablet, "H1", "heavy", sector=a)
    team(tablet, "M1", "medium", sector=a, state="resting")
    team(tablet, "M2", "medium", sector=a, state="expected")
    tablet.do(teams.change, team(tablet, "O1", "other"), {"state": "left"}, at="12:00")
    assert counted(tablet, "teams.present.", a, end="12:00") == {"heavy": 1, "medium": 1}
    assert counted(tablet, "teams.present.", end="12:00") == {"heavy": 1, "medium": 1, "other": 1}
    assert counted(tablet, "teams.present.", end="12:01") == {"heavy": 1, "medium": 1}


def test_a_team_split_between_sectors_counts_once(tablet, a, a1, crew):
    b = sector(tablet, "B")
    tablet.do(work.assign, a1, crew, 3, at="09:00")
    tablet.do(work.assign, worksite(tablet, b), crew, 3, split=True, at="10:00")
    assert [counted(tablet, "teams.present.", each) for each in (a, b)] == [{}, {"heavy": 1}]


def test_each_figure_names_the_worksites_behind_it(tablet, a, a1):
    location(tablet, worksite(tablet, a), dead=2)
    location(tablet, a1, dead=1)
    behind = tablet.ask(figures.sources, a, period())["victims.dead.period"]
    assert [each[:2] for each in behind] == [("A-1", 1), ("A-2", 2)]
