import pytest

from fieldapp.operations import amendments, incidents, sectors, work, worksites
from fieldapp.operations.classification import classify
from fieldapp.refusal import Refusal
from support.scene import listed, location, read, sector, team, worksite


def test_codes_follow_their_sector_site_or_team(tablet, a, a1):
    made = [
        worksite(tablet, sector(tablet, parent=a)),
        worksite(tablet, sector(tablet)),
        worksite(tablet, parent=a1),
        worksite(tablet, parent=a1),
        worksite(tablet),
        worksite(tablet, a, numbered_by=team(tablet, "FRA01")),
    ]
    codes = [read(tablet, each, "code") for each in made]
    assert codes == ["A-2", "B-1", "A-1a", "A-1b", "1", "A-FRA01-0001"]


def test_an_undone_code_is_never_given_again(tablet, a, a1):
    tablet.do(amendments.undo, tablet.last_key)
    worksite(tablet, a)
    assert listed(tablet) == ["A-2"]


def test_a_changed_code_stays_searchable_and_asks_for_paint(tablet, a, a1):
    b = sector(tablet, "B")
    worksite(tablet, b)
    tablet.do(worksites.change, a1, {"sector": b})
    assert read(tablet, a1, "code", "aliases", "repaint") == ("B-2", ["A-1"], True)
    assert listed(tablet, search="a1") == ["B-2"]
    assert read(tablet, worksite(tablet, a), "code") == "A-2"


def test_search_ignores_accents_and_case(tablet, a, a1):
    worksite(tablet, a, name="École Sainte-Hélène", address="Rue du Cœur")
    assert listed(tablet, search="COEUR ecole") == ["A-2"]
    assert listed(tablet, search="%") == []


def test_the_list_puts_pins_first_and_finished_worksites_last(tablet, a):
    closed, _blank, small, contact, pinned = (worksite(tablet, a) for _each in range(5))
    tablet.do(work.close, closed)
    tablet.do(classify, small, {"voids": "small", "level_needed": "4"})
    location(tablet, contact, live=1)
    tablet.do(worksites.pin, pinned, True)
    assert listed(tablet) == ["A-5", "A-4", "A-3", "A-2", "A-1"]
    assert listed(tablet, trapped=True) == ["A-4"]
    assert listed(tablet, letter="F") == ["A-3"]
    assert listed(tablet, state="finished") == ["A-1"]


def test_a_sector_letter_is_used_once(tablet, a):
    assert tablet.do(sectors.ensure, "a") == a
    with pytest.raises(Refusal, match="already exists"):
        sector(tablet, "a")


def test_the_edition_is_fixed_by_the_first_classification(tablet, a1):
    tablet.do(classify, a1, {"voids": "small", "level_needed": "3"})
    with pytest.raises(Refusal, match="already classified"):
        tablet.do(incidents.change, {"edition": "2020"})
