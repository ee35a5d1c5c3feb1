"""Classifications and V marks speak of the same people, and must never lose one."""

import pytest

from fieldapp.operations import amendments, classification, victims, work, worksite_list
from fieldapp.operations.classification import classify
from fieldapp.refusal import Refusal
from support.scene import counted, listed, location, read, worksite

COUNTS = ("missing_now", "trapped", "rescued", "dead")


def test_a_mark_places_someone_already_stated(tablet, a1):
    tablet.do(classify, a1, {"missing": 5, "confirmed_live": 2})
    v = location(tablet, a1, live=1)
    assert read(tablet, a1, *COUNTS) == (5, 2, 0, 0)
    tablet.do(victims.mark, v, "live", 2)
    assert read(tablet, a1, *COUNTS) == (5, 3, 0, 0)


def test_in_2015_the_missing_fall_with_each_rescue_or_death(tablet, a1):
    tablet.do(classify, a1, {"missing": 5})
    v = location(tablet, a1, live=2, dead=1)
    assert read(tablet, a1, *COUNTS) == (4, 2, 0, 1)
    tablet.do(victims.mark, v, "extracted")
    tablet.do(victims.mark, v, "died")
    tablet.do(victims.mark, v, "removed", 2)
    assert read(tablet, a1, *COUNTS) == (2, 0, 1, 2)


def test_in_2020_the_missing_fall_when_someone_new_is_confirmed(tablet_2020):
    tablet, site = tablet_2020, worksite(tablet_2020)
    tablet.do(classify, site, {"missing": 5, "confirmed_live": 1, "deceased": 1})
    v = location(tablet, site, live=2, dead=1)
    tablet.do(victims.mark, v, "extracted", 2)
    assert read(tablet, site, *COUNTS) == (4, 0, 2, 1)


def test_a_total_with_unknown_parts_says_so(tablet, a, a1):
    tablet.do(classify, a1, {"missing": 5})
    location(tablet, worksite(tablet, a), live=2)
    worksite(tablet, a)
    left = tablet.ask(worksite_list.outstanding, a)
    assert (left.trapped, str(left.missing)) == (2, "at least 7; 2 worksites unknown")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"confirmed_live": 0}, "V marks already count 1"),
        ({"confirmed_live": None}, "V marks already count 1"),
        ({"missing": 0}, "at least 1"),
    ],
)
def test_a_classification_cannot_count_fewer_than_the_marks(tablet, a1, changes, message):
    location(tablet, a1, live=1)
    with pytest.raises(Refusal, match=message):
        tablet.do(classify, a1, changes)


def test_clearing_a_confirmed_count_does_not_make_it_zero(tablet, a1):
    tablet.do(classify, a1, {"confirmed_live": 2})
    with pytest.raises(Refusal, match="Already confirmed: 2"):
        tablet.do(classify, a1, {"confirmed_live": None})
    tablet.do(classify, a1, {"confirmed_live": 0})
    assert read(tablet, a1, "trapped") == 0


def test_reclassifying_follows_the_counts_as_they_stand(tablet, a1):
    tablet.do(classify, a1, {"missing": 3, "voids": "big", "level_needed": "3"})
    v = location(tablet, a1, live=1)
    assert read(tablet, a1, "letter") == "C"
    tablet.do(classify, a1, {})
    assert read(tablet, a1, "letter") == "A"
    tablet.do(victims.mark, v, "extracted")
    opening = tablet.ask(classification.opening_values, tablet.get("worksite", a1))
    assert (opening["missing"], opening["confirmed_live"]) == (2, 0)
    tablet.do(classify, a1, {})
    assert read(tablet, a1, "letter", *COUNTS) == ("C", 2, 0, 1, 0)


def test_undoing_a_rescue_brings_its_victim_back_even_after_a_reclassification(tablet, a1):
    tablet.do(classify, a1, {"missing": 5, "confirmed_live": 3})
    tablet.do(victims.mark, location(tablet, a1, live=1), "extracted")
    slip = tablet.last_key
    tablet.do(classify, a1, {"hazards": ["gas"]})
    tablet.do(amendments.undo, slip)
    assert read(tablet, a1, *COUNTS) == (5, 3, 0, 0)


def test_a_rescue_typed_late_leaves_no_phantom_after_a_reclassification(tablet, a1):
    v = location(tablet, a1, live=1, at="09:00")
    tablet.do(classify, a1, {"level_needed": "3"})
    tablet.do(victims.mark, v, "extracted", at="10:00")
    assert read(tablet, a1, "trapped", "rescued") == (0, 1)


def test_older_counts_cannot_replace_newer_ones(tablet, a1):
    tablet.do(classify, a1, {"confirmed_live": 3}, at="10:00")
    with pytest.raises(Refusal, match=r"Older counts would replace .* 10:00"):
        tablet.do(classify, a1, {"confirmed_live": 0}, at="09:00")
    tablet.do(classify, a1, {"hazards": ["gas"]}, at="09:00")
    assert read(tablet, a1, "trapped") == 3


def test_a_bare_v_puts_nobody_missing_in_doubt(tablet, a, a1):
    a2 = worksite(tablet, a)
    for each in (a1, a2):
        tablet.do(classify, each, {"missing": 0})
    tablet.do(work.close, a2)
    location(tablet, a2)
    assert read(tablet, a2, "state") == "waiting"
    assert str(tablet.ask(worksite_list.outstanding, a).missing) == "at least 0; 1 worksite unknown"
    assert listed(tablet) == ["A-2", "A-1"]


def test_a_bare_v_for_someone_known_to_be_missing_changes_no_count(tablet, a1):
    tablet.do(classify, a1, {"missing": 2})
    location(tablet, a1)
    assert read(tablet, a1, "missing_now", "missing_known") == (2, True)


def test_more_cannot_leave_a_location_than_were_confirmed_there(tablet, a1):
    v = location(tablet, a1, live=1, at="10:00")
    location(tablet, a1, live=5, at="08:00")
    for people, at in ((2, "11:00"), (1, "09:00")):
        with pytest.raises(Refusal, match="more people would leave A-1 V1"):
            tablet.do(victims.mark, v, "extracted", people, at=at)
    assert read(tablet, a1, "trapped") == 6


def test_a_lower_number_of_dead_corrects_the_earlier_one(tablet_2020):
    tablet, site = tablet_2020, worksite(tablet_2020)
    tablet.do(classify, site, {"deceased": 2}, at="09:00")
    tablet.do(victims.mark, location(tablet, site, live=1, at="09:10"), "died", at="09:30")
    tablet.do(classify, site, {"deceased": 2}, at="11:00")
    assert counted(tablet, "victims.dead.", end="10:00") == {"period": 2, "overall": 2}
    assert counted(tablet, "victims.dead.", start="10:00") == {"overall": 2}
