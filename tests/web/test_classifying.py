import pytest


@pytest.mark.parametrize(
    ("edition", "facts", "letter"),
    [
        ("2015", {"missing": 3, "level_needed": "3", "voids": "small"}, "D"),
        ("2020", {"missing": 0, "confirmed_live": 0, "deceased": 1}, "D"),
        ("2020", {"confirmed_live": 1, "duration": "long"}, "B"),
    ],
)
def test_the_letter_shows_before_and_after_saving(on_site, edition, facts, letter):
    on_site.another().go("settings").submit(edition=edition)
    form = on_site.follow("Classify").form(**facts)
    preview = on_site.page.select_one(".verdict")["hx-post"]
    assert on_site.open(preview, method="POST", data=form.data).text(".badge") == letter
    assert on_site.send(form).text(".standing .badge") == letter


def test_a_form_opened_before_the_marks_does_not_erase_them(on_site):
    other = on_site.another()
    on_site.follow("Classify")
    other.follow("Mark victims").submit(live=2)
    on_site.submit(level_needed="3", voids="big")
    assert on_site.text(".standing .badge") == "A"
    assert on_site.figures()["Alive, still trapped"] == "2"


def test_a_stale_zero_cannot_hide_marked_victims(on_site):
    other = on_site.another()
    on_site.follow("Classify")
    other.follow("Mark victims").submit(live=2)
    assert "confirmed_live" in on_site.refused(confirmed_live=0)
    assert "confirmed_live" in on_site.refused()


def test_two_assessments_combine_and_a_clash_is_shown(on_site):
    on_site.follow("Classify").another().submit(missing=5, hazards=["Gas"])
    assert on_site.refused(missing=2, level_needed="4", voids="big").keys() == {"missing"}
    on_site.submit(missing=5)
    assert (on_site.text(".standing .badge"), on_site.figures()["Missing"]) == ("E", "5")
    assert "Gas" in on_site.text(".notice.hazard")


def test_a_stale_form_cannot_silently_drop_a_hazard(on_site):
    on_site.follow("Classify").another().submit(hazards=["Gas"])
    assert "Gas" in on_site.refused(hazards=["Water"])["hazards"]
