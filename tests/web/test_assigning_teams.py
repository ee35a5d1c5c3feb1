from fieldapp.operations import figures
from support.tablet import paris


def test_a_team_is_assigned_completes_its_level_and_is_released(on_site):
    assert on_site.follow("Assign a team").submit(level="3").text(".standing .tag").endswith("3")
    assert "A-1 · ASR 3" in on_site.another().go("teams").text()
    assert "Completed" in on_site.follow("Complete the level").submit().text(".crew")
    assert on_site.submit("Release").text(".standing .tag").startswith("Waiting")


def test_a_worksite_is_closed_and_reopened(on_site):
    assert on_site.submit("Close the worksite").text(".standing .tag") == "Finished"
    assert on_site.submit("Reopen the worksite").text(".standing .tag") == "Waiting"


def test_a_stale_page_cannot_close_over_a_live_victim(on_site):
    on_site.another().follow("Mark victims").submit(live=1)
    assert on_site.refused("Close the worksite")[""]
    assert on_site.go("worksites?state=finished").texts(".code") == []


def test_a_team_added_on_the_way_can_be_assigned_at_once(on_site):
    on_site.follow("Assign a team").follow("New team")
    assert on_site.refused(name="sgp-1", team_class="Medium").keys() == {"name"}
    assert "BMPM" in on_site.submit(name="BMPM").submit(team="BMPM").text(".crew")


def test_a_team_that_leaves_now_still_counts_in_the_hours_before(on_site, tablet):
    [team] = tablet.ask(lambda state: state.find("team"))
    on_site.go(f"teams/{team['id']}").submit(state="left")
    for end, present in (("11:00", 1), ("12:01", 0)):
        counted = tablet.ask(figures.figures, "all", figures.Period(0, paris(end)))
        assert counted["teams.present.heavy"] == present


def test_sectors_have_sub_sectors_and_chiefs(on_site):
    on_site.go("sectors").follow("Sub-sector").submit(name="Nord", chief="Cne Essai")
    assert "Nord Cne Essai" in on_site.text(".nested")
    assert on_site.follow("New sector").refused(letter="a").keys() == {"letter"}
