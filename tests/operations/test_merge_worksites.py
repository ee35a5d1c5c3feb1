"""One building, recorded on two tablets. Every figure is worked by hand."""

import random

import pytest

from fieldapp.journal import check
from fieldapp.operations import (
    amendments,
    classification,
    disputes,
    log,
    merging,
    register,
    reports,
    twins,
    victims,
    work,
    worksites,
)
from fieldapp.operations.disputes.late_marks import unseen_by_merge
from fieldapp.operations.disputes.worksites import same_building, same_code
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import Refusal
from support import scene
from support.scene import counted, exchange, listed, location, read, worksite
from support.tablet import paris

COUNTS = ("trapped", "rescued", "dead", "missing_now")


@pytest.fixture
def two(tmp_path):
    """Each tablet has made its own A-1."""
    one = scene.evening(tmp_path / "one")
    sector = scene.sector(one, "A")
    with scene.second_tablet(one, tmp_path / "other") as other:
        yield one, other, worksite(one, sector, name="École"), worksite(other, sector, name="Gym")
        exchange(one, other)
        assert scene.tables(one.store) == scene.tables(other.store)
        assert one.ask(check.faults) == []
        bodies = scene.bodies(one)
        random.Random(1).shuffle(bodies)
        third = other.folder.create(
            "f" * 32, lambda store: [store.receive([body]) for body in bodies], current=False
        )
        assert scene.tables(third) == scene.tables(one.store)
    one.folder.close()


def classify(tablet, site, at, **facts):
    tablet.do(classification.classify, site, facts, at=at)


def rescue(tablet, site, live, found, out, names=None):
    place = location(tablet, site, at=found, live=live)
    [line] = tablet.do(victims.mark, place, "extracted", at=out)
    tablet.do(register.change, line, {"names": names})
    return place


def titles(tablet, finder):
    return tablet.ask(lambda state: [each.title for each in finder(state)])


def test_stated_counts_are_not_added_hazards_are_and_an_undo_parts_them(two):
    one, other, a, b = two
    classify(one, a, "09:00", missing=3, confirmed_live=2, hazards=["gas"])
    classify(other, b, "10:00", missing=5, confirmed_live=1, hazards=["water"], floors=4)
    exchange(one, other)
    one.do(merging.merge, a, b)
    merge = one.last_key
    assert read(one, a, *COUNTS, "hazards", "floors") == (2, 0, 0, 5, ["gas", "water"], 4)
    assert (listed(one, search="gym"), read(one, b, "id")) == (["A-1"], a)
    assert [each["withdrawn"] for each in one.ask(log.lines, a)] == [False] * 5
    one.do(amendments.undo, merge)
    assert [read(one, each, *COUNTS) for each in (a, b)] == [(2, 0, 0, 3), (1, 0, 0, 5)]


def test_only_what_is_said_in_view_of_the_merge_lowers_or_closes_the_whole(two):
    one, other, a, b = two
    classify(other, b, "09:00", missing=4, hazards=["gas"])
    classify(one, a, "10:00", missing=0)
    one.do(work.close, a, at="11:00")
    exchange(one, other)
    one.do(merging.merge, a, b)
    assert read(one, a, "state", "missing_now") == ("waiting", 4)
    classify(one, a, None, missing=1, hazards=[])
    one.do(work.close, a)
    assert read(one, a, "state", "missing_now", "hazards") == ("finished", 1, [])
    classify(other, b, "19:00", hazards=["gas", "water"])
    location(other, b, at="19:00", live=1)
    exchange(one, other)
    assert read(one, a, "state", "trapped", "hazards") == ("waiting", 1, ["gas", "water"])


@pytest.mark.parametrize(
    ("same_place", "same", "expected"),
    [
        (False, None, (3, 1, 0, 5)),  # 2 + 1 still in, one rescue
        (True, None, (2, 1, 0, 5)),  # three were found in all, and one is out
        (False, {}, (3, 2, 0, 4)),
    ],
)
def test_people_marked_on_both_are_counted_once(two, same_place, same, expected):
    one, other, a, b = two
    classify(one, a, "09:00", missing=6)
    ours = rescue(one, a, 2, "10:00", "11:00")
    theirs = rescue(other, b, 3, "09:30", "11:10", "Léa Brun")
    exchange(one, other)
    one.do(merging.merge, a, b, {theirs: ours} if same_place else {}, same)
    assert read(one, a, *COUNTS) == expected
    lines = one.ask(register.lines, "all")
    assert len({line["number"] for line in lines}) == expected[1]
    assert "Léa Brun" in [line.get("names") for line in lines]
    places = one.ask(victims.locations, a)
    assert [(p.record["number"], p.mark.live) for p in places] == (
        [(1, 2)] if same_place else [(1, 1), (2, 2)]
    )


def test_two_names_are_two_people_but_two_nameless_dead_are_one(two):
    one, other, a, b = two
    for tablet, site, names in ((one, a, "Léa Brun"), (other, b, "Paul Gris")):
        rescue(tablet, site, 1, "10:00", "11:00", names)
        location(tablet, site, at="12:00", dead=1)
    exchange(one, other)
    one.do(merging.merge, a, b)
    assert read(one, a, "rescued", "dead") == (2, 1)


def test_a_rescue_comes_back_if_its_twin_is_undone(two):
    one, other, a, b = two
    one.do(victims.mark, location(one, a, at="10:00", live=1), "extracted", at="11:00")
    slip = one.last_key
    rescue(other, b, 1, "10:00", "11:10")
    exchange(one, other)
    other.do(merging.merge, a, b)
    one.do(amendments.undo, slip)
    exchange(one, other)
    assert read(one, a, "trapped", "rescued") == (1, 1)


def answer(tablet, key):
    dispute = tablet.ask(lambda state: next(unseen_by_merge(state)))
    tablet.do(disputes.settle, dispute.key, key, dispute.fingerprint)


@pytest.mark.parametrize("kept", [0, 1])
@pytest.mark.parametrize(("reply", "trapped"), [("others", 5), ("same", 3)])
def test_a_v_that_the_merge_did_not_see_counts_and_is_asked_about(two, kept, reply, trapped):
    one, other, a, b = two
    location(other, b, at="09:00")
    exchange(one, other)
    location(one, a, at="10:00", live=2)
    one.do(merging.merge, *((b, a) if kept else (a, b)))
    other.do(victims.mark, other.ask(victims.locations, b)[0].record["id"], "live", 3, at="10:30")
    exchange(one, other)
    assert (read(one, a, "trapped"), len(titles(one, unseen_by_merge))) == (5, 1)
    answer(one, reply)
    assert (read(one, a, "trapped"), titles(one, unseen_by_merge)) == (trapped, [])
    location(one, read(one, a, "id"), live=1)  # made in view of the merge
    assert (read(one, a, "trapped"), titles(one, unseen_by_merge)) == (trapped + 1, [])


@pytest.mark.parametrize(
    ("replies", "expected"),
    [
        (["others", "others"], (3, 2, 0, 4)),
        (["same", "same"], (2, 1, 0, 5)),  # three were found in all, and one is out
    ],
)
def test_a_late_rescue_is_asked_about_before_its_confirmation(two, replies, expected):
    one, other, a, b = two
    classify(one, a, "09:00", missing=6)
    place = location(other, b, at="09:00")
    exchange(one, other)
    rescue(one, a, 2, "10:00", "11:00")
    one.do(merging.merge, a, b)
    other.do(victims.mark, place, "live", 3, at="09:30")
    [line] = other.do(victims.mark, place, "extracted", at="11:10")
    other.do(register.change, line, {"names": "Léa Brun"})
    exchange(one, other)
    one.do(lambda tx: tx.update("victim", line, {"number": 2}))  # or that is asked first
    assert read(one, a, *COUNTS) == (3, 2, 0, 4)
    for reply in replies:
        answer(one, reply)
    assert (read(one, a, *COUNTS), titles(one, disputes.every)) == (expected, [])
    names = [each.get("names") for each in one.ask(register.lines, "all")]
    assert (len(names), "Léa Brun" in names) == (expected[1], True)


def test_two_answers_about_a_late_v_leave_the_higher_count(two):
    one, other, a, b = two
    location(other, b, at="09:00", dead=1)
    exchange(one, other)
    location(one, a, at="10:00", live=2)
    one.do(merging.merge, a, b)
    other.do(victims.mark, other.ask(victims.locations, b)[0].record["id"], "live", 2, at="10:30")
    exchange(one, other)
    answer(one, "same")
    answer(other, "others")
    exchange(one, other)
    assert read(one, a, "trapped", "dead") == (4, 1)
    assert "Two tablets settled one question differently" in titles(one, disputes.every)


def test_a_late_death_is_asked_about_only_if_the_other_half_has_one(two):
    one, other, a, b = two
    classify(one, a, "09:00", missing=6)
    place = location(other, b, at="09:00")
    exchange(one, other)
    location(one, a, at="10:00", dead=1)
    one.do(merging.merge, a, b)
    other.do(victims.mark, place, "live", 2, at="10:30")
    exchange(one, other)
    assert titles(one, unseen_by_merge) == []
    other.do(victims.mark, place, "died", at="11:00")
    exchange(one, other)
    assert read(one, a, *COUNTS) == (1, 0, 2, 4)
    answer(one, "same")
    assert read(one, a, *COUNTS) == (1, 0, 1, 5)


def test_opposite_merges_leave_one_worksite(two):
    one, other, a, b = two
    rescue(one, a, 2, "10:00", "11:00")
    rescue(other, b, 2, "10:00", "11:10")
    exchange(one, other)
    one.do(merging.merge, a, b)
    other.do(merging.merge, b, a)
    exchange(one, other)
    assert listed(one) == ["A-1"]
    assert read(one, a, "trapped", "rescued") == read(one, b, "trapped", "rescued") == (2, 1)


def test_teams_sub_sites_and_saves_to_the_old_address_follow(two):
    one, other, a, b = two
    team, idle = scene.team(one), scene.team(other, "SGP-2")
    one.do(work.assign, a, team, 3, at="09:00")
    other.do(work.assign, b, idle, 3, at="09:00")
    other.do(worksites.rename, b)
    exchange(one, other)
    one.do(merging.merge, a, b)
    assert (listed(one, search="a2"), read(one, a, "aliases")) == (["A-1"], ["A-2"])
    one.do(work.close, b, at="15:00")
    crews = one.ask(lambda state: work.crews(state, state.get("worksite", a)))
    assert {name: each.until for name, each in crews} == {"SGP-1": None, "SGP-2": paris("15:00")}
    location(one, a, at="16:00", live=1)
    location(one, b, at="16:00", live=1)
    site = worksite(other, parent=b)
    exchange(one, other)
    assert (read(one, a, "trapped", "sites"), read(one, site, "parent")) == ((2, 1), a)


def test_an_issued_report_is_flagged(two):
    one, other, a, b = two
    exchange(one, other)
    report = SectorReport("all")
    one.do(reports.issue, report, scene.period()._asdict())
    one.do(merging.merge, a, b)
    assert counted(one, "worksites_") == {"identified": 1}
    assert [each.outdated for each in one.ask(reports.issued, report)] == [True]


def test_renaming_keeps_the_alias_and_asks_to_repaint(two):
    one, other, _a, b = two
    exchange(one, other)
    [found] = one.ask(lambda state: list(same_code(state)))
    one.do(disputes.settle, found.key, b)
    assert read(one, b, "code", "aliases", "repaint") == ("A-2", ["A-1"], True)
    assert titles(one, same_code) == []


def test_lookalikes_come_from_different_tablets_and_can_be_dismissed(two):
    one, other, a, b = two
    other.do(worksites.rename, b)
    one.do(worksites.change, a, {"position": [45.0, 5.0], "address": "3, rue Émile"})
    worksite(one, position=[45.0, 5.0], at="08:10")  # 1
    one.do(worksites.change, worksite(one), {"position": [45.0, 5.0004]})  # 2
    other.do(worksites.change, b, {"position": [45.0, 5.00021], "address": "3 RUE EMILE"})
    exchange(one, other)  # A-2 is 16.5 m from A-1 and 1, and 14.9 m from 2
    found = one.ask(lambda state: list(same_building(state)))
    codes = [sorted(read(one, each, "code") for each in pair.worksites) for pair in found]
    assert sorted(codes) == [["2", "A-2"], ["A-1", "A-2"]]
    for each in found:
        one.do(disputes.settle, each.key, "apart")
    assert titles(one, same_building) == []


def test_answers_that_cannot_be_true_are_refused(two):
    one, other, a, b = two
    ours = rescue(one, a, 1, "10:00", "11:00")
    theirs = [rescue(other, b, 1, "10:00", "11:00") for _each in range(2)]
    exchange(one, other)
    [mine], both = one.ask(twins.people, a), one.ask(twins.people, b)
    for answers, message in (
        ({"places": dict.fromkeys(theirs, ours)}, "Each V"),
        ({"same": {each.key: mine.key for each in both}}, "Each person"),
        ({"seen": "stale"}, "marked meanwhile"),
    ):
        with pytest.raises(Refusal, match=message):
            one.do(merging.merge, a, b, **answers)
    with pytest.raises(Refusal, match="already one"):
        one.do(merging.merge, a, a)
