import pytest

from support.pictures import opened

WARNING = "This mark contradicts the record. "


def test_a_mark_takes_two_taps_and_can_be_removed_and_restored(on_site):
    on_site.follow("C: clear").submit()
    assert on_site.confirmation == "A-1: rapid-clearance mark C by SGP-1."
    drawn = on_site.page.select_one("img.large")
    assert drawn["alt"] == "C, SGP-1, 21 Dec"
    assert opened(on_site.client.get(drawn["src"]).data).size == (900, 900)
    assert WARNING not in on_site.text()
    assert not on_site.submit("Remove the mark").texts(".clearance")
    assert on_site.submit("Undo").texts(".clearance") == [
        "Clear: nobody is left The whole worksite SGP-1 · 21 Dec 2026 12:00"
    ]


def test_a_slip_is_undone_from_the_marks_own_page(on_site):
    worksite = on_site.path
    assert on_site.follow("C: clear").submit().submit("Undo").path == worksite
    assert not on_site.texts(".clearance")


@pytest.mark.parametrize(
    ("button", "victims", "reason"),
    [
        ("C: clear", {"live": 1}, "A live victim is still trapped here."),
        ("D: deceased only", {"live": 1, "dead": 1}, "A live victim is still trapped here."),
        ("C: clear", {"dead": 1}, "A body has not been removed from here."),
        ("C: clear", {}, "A V still marks possible victims here."),
        ("D: deceased only", {"dead": 1}, None),
    ],
)
def test_a_mark_is_held_against_the_victims_marked_since(on_site, button, victims, reason):
    worksite = on_site.path
    on_site.follow(button).submit().open(worksite).follow("Mark victims").submit(**victims)
    assert on_site.texts("#clearances .notice") == ([WARNING + reason] if reason else [])


def test_the_missing_contradict_a_mark_unless_it_is_for_one_part(on_site):
    worksite = on_site.path
    on_site.follow("Classify").submit(missing=2).open(worksite).follow("C: clear").submit()
    assert on_site.text("#clearance .notice") == WARNING + "Someone is still missing here."
    on_site.open(worksite).follow("C: clear").submit(place="Cave")
    assert not on_site.texts("#clearance .notice")
    assert on_site.open(worksite).figures()["Missing"] == "2"


def test_a_sub_sites_victims_count_against_its_worksites_mark(on_site):
    worksite = on_site.path
    on_site.follow("Sub-site").submit("Create").follow("Mark victims").submit(live=1)
    assert WARNING in on_site.open(worksite).follow("C: clear").submit().text()


def test_with_no_team_listed_its_name_is_typed(visitor):
    visitor.go("worksites/new").submit("Create").follow("D: deceased only")
    assert visitor.refused() == {"team_name": "This is needed."}
    assert visitor.submit(team_name="BEL-1").confirmation.endswith("mark D by BEL-1.")
