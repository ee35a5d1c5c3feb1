import pytest

from fieldapp.language import speaking
from fieldapp.operations import log, victims, worksites
from fieldapp.operations.amendments import restore, retime, undo
from fieldapp.operations.classification import classify
from fieldapp.refusal import NotFound, Refusal
from support.scene import counted, location, read, team
from support.tablet import paris


def test_an_undone_action_stays_in_the_log_and_can_be_restored(tablet, a1):
    location(tablet, a1, live=2, at="09:00")
    slip = tablet.last_key
    tablet.do(undo, slip)
    assert read(tablet, a1, "trapped") == 0
    assert [(x["text"], x["withdrawn"]) for x in tablet.ask(log.lines, a1)] == [
        ("Undone: A-1 V1: 2 live victims confirmed.", False),
        ("A-1 V1: 2 live victims confirmed.", True),
        ("Worksite A-1 identified.", False),
    ]
    tablet.do(restore, slip)
    assert read(tablet, a1, "trapped") == 2


def test_the_log_is_worded_in_the_readers_language(tablet, a1):
    location(tablet, a1, live=2)
    tablet.do(log.add_note, "100 % {{gaz}}", a1)
    with speaking("fr"):
        texts = [each["text"] for each in tablet.ask(log.lines, a1, size=2)]
    assert texts == ["A-1 · 100 % {{gaz}}", "A-1 V1\xa0: 2 victimes vivantes confirmées."]


def test_undoing_an_edit_brings_back_the_value_before_it(tablet, a1):
    keys = []
    for name in ("un", "deux", "trois"):
        tablet.do(worksites.change, a1, {"name": name})
        keys.append(tablet.last_key)
    tablet.do(undo, keys[1])
    assert read(tablet, a1, "name") == "trois"
    tablet.do(undo, keys[2])
    assert read(tablet, a1, "name") == "un"


@pytest.mark.parametrize(
    ("use_case", "values"), [(victims.add_location, {"live": 1}), (classify, {"missing": 2})]
)
def test_a_worksite_cannot_vanish_with_its_victims(tablet, a1, use_case, values):
    creation = tablet.last_key
    tablet.do(use_case, a1, values)
    with pytest.raises(Refusal, match="Later actions rely"):
        tablet.do(undo, creation)


def test_a_victim_cannot_be_restored_onto_an_undone_worksite(tablet, a1):
    creation = tablet.last_key
    location(tablet, a1, live=1)
    contact = tablet.last_key
    tablet.do(undo, contact)
    tablet.do(undo, creation)
    with pytest.raises(Refusal, match="Restore that first"):
        tablet.do(restore, contact)


def test_a_classification_cannot_be_restored_onto_an_undone_worksite(tablet, a1):
    creation = tablet.last_key
    tablet.do(classify, a1, {"confirmed_live": 2})
    assessment = tablet.last_key
    tablet.do(undo, assessment)
    tablet.do(undo, creation)
    with pytest.raises(Refusal, match="Restore that first"):
        tablet.do(restore, assessment)


def test_a_name_taken_meanwhile_blocks_a_restore(tablet, crew):
    creation = tablet.last_key
    tablet.do(undo, creation)
    team(tablet)
    with pytest.raises(Refusal, match="SGP-1 is now in use"):
        tablet.do(restore, creation)


def test_a_new_time_moves_a_rescue_to_another_period_but_not_before_the_contact(tablet, a1):
    tablet.do(victims.mark, location(tablet, a1, live=1, at="09:00"), "extracted")
    rescue = tablet.last_key
    tablet.do(retime, rescue, paris("10:00"))
    with pytest.raises(Refusal, match="more people would leave"):
        tablet.do(retime, rescue, paris("08:30"))
    assert counted(tablet, "victims.rescued.", "all", "10:00", "10:01") == {
        "period": 1,
        "overall": 1,
    }


def test_a_new_time_cannot_swap_two_classifications(tablet, a1):
    tablet.do(classify, a1, {"confirmed_live": 0}, at="09:00")
    tablet.do(classify, a1, {"confirmed_live": 2}, at="10:00")
    with pytest.raises(Refusal, match="Older counts"):
        tablet.do(retime, tablet.last_key, paris("08:30"))


def test_an_unknown_action_cannot_be_undone(tablet):
    with pytest.raises(NotFound):
        tablet.do(undo, "nothing")
