"""One tablet undoes what another goes on using. Counts are worked by hand from each story."""

import random

import pytest

from fieldapp.journal import check
from fieldapp.operations import (
    amendments,
    classification,
    disputes,
    register,
    reports,
    victims,
    work,
    worksites,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import Refusal
from support import scene
from support.scene import counted, exchange, listed, location, read, worksite


@pytest.fixture
def two(tmp_path):
    a = scene.evening(tmp_path / "a")
    with scene.second_tablet(a, tmp_path / "b") as b:
        yield a, b
        exchange(a, b)
        assert scene.tables(a.store) == scene.tables(b.store)
        assert a.ask(check.faults) == []
        bodies = scene.bodies(a)
        random.Random(1).shuffle(bodies)
        third = b.folder.create(
            "f" * 32, lambda store: [store.receive([body]) for body in bodies], current=False
        )
        assert scene.tables(third) == scene.tables(a.store)
    a.folder.close()


def shared_then_undone(a, b):
    """The last action of `a`, which `b` has and goes on believing."""
    action = a.last_key
    exchange(a, b)
    a.do(amendments.undo, action)


def asked(tablet):
    return [[r.key for r in each.every_remedy] for each in tablet.ask(disputes.every)]


def answer(tablet, key):
    dispute = tablet.ask(disputes.every)[0]
    tablet.do(disputes.settle, dispute.key, key, dispute.fingerprint)


def test_an_undone_worksite_keeps_its_victims_until_someone_confirms(two):
    a, b = two
    site = worksite(a)
    shared_then_undone(a, b)
    b.do(victims.mark, location(b, site, "10:00", live=3), "extracted", at="11:00")
    exchange(a, b)
    for tablet in two:
        assert (listed(tablet), read(tablet, site, "trapped", "rescued")) == (["1"], (2, 1))
        assert counted(tablet, "victims.rescued.")["overall"] == 1
        assert tablet.ask(disputes.count, site) == 1
    answer(a, "confirm")
    assert (listed(a), asked(a), a.ask(register.lines, "all")) == ([], [], [])
    location(b, site, "12:00", live=1)  # news that the confirmation did not know of
    exchange(a, b)
    assert (read(a, site, "trapped"), asked(a)) == (1, [["restore", "confirm"]])
    answer(a, "restore")
    assert (read(a, site, "trapped"), asked(a)) == (1, [])


def test_keeping_it_on_one_tablet_beats_confirming_on_the_other(two):
    a, b = two
    site = worksite(a)
    shared_then_undone(a, b)
    location(b, site, "10:00", live=3)
    exchange(a, b)
    answer(a, "confirm")
    answer(b, "restore")
    exchange(a, b)
    assert read(a, site, "trapped") == 3
    assert asked(a)


@pytest.mark.parametrize(
    ("use_case", "values"),
    [(classification.classify, {"missing": 2}), (worksites.change, {"name": "École"})],
)
def test_any_work_holds_it_and_undoing_that_work_lets_it_go(two, use_case, values):
    a, b = two
    site = worksite(a)
    shared_then_undone(a, b)
    b.do(use_case, site, values)
    done = b.last_key
    exchange(a, b)
    assert (listed(a), len(asked(a))) == (["1"], 1)
    b.do(amendments.undo, done)
    assert (listed(b), asked(b)) == ([], [])


def test_an_edit_that_the_undo_knew_of_holds_nothing(two):
    a, b = two
    site, made = worksite(a), a.last_key
    exchange(a, b)
    b.do(worksites.change, site, {"name": "École"})
    exchange(a, b)
    a.do(amendments.undo, made)
    assert (listed(a), asked(a)) == ([], [])


def test_an_undone_v_keeps_those_who_are_still_in(two):
    a, b = two
    site = worksite(a)
    place, made = location(a, site, "10:00", live=3), a.last_key
    shared_then_undone(a, b)
    b.do(victims.mark, place, "extracted", at="11:00")
    exchange(a, b)
    assert (read(a, site, "trapped", "rescued"), len(asked(a))) == ((2, 1), 1)
    with pytest.raises(Refusal, match="Later actions rely"):
        a.do(amendments.undo, made)


def test_a_sector_stays_while_it_has_worksites_even_undone_ones_in_use(two):
    a, b = two
    sector, made = scene.sector(a, "A"), a.last_key
    site = worksite(a, sector)
    shared_then_undone(a, b)
    a.do(amendments.undo, made)
    location(b, site, "10:00", dead=2)
    exchange(a, b)
    assert counted(a, "victims.dead.", sector)["overall"] == 2
    assert sorted(asked(a)) == [["restore"], ["restore", "confirm"]]
    a.do(worksites.change, site, {"sector": None})
    assert (a.ask(lambda state: state.find("sector")), len(asked(a))) == ([], 1)


def test_a_team_at_work_stays(two):
    a, b = two
    site, team = worksite(a), scene.team(a)
    shared_then_undone(a, b)
    b.do(work.assign, site, team, 3, at="09:00")
    exchange(a, b)
    assert (counted(a, "teams.present.")["heavy"], read(a, site, "state")) == (1, "active")
    answer(a, "confirm")
    assert (a.ask(lambda state: state.find("team")), read(a, site, "state")) == ([], "waiting")


def test_a_victim_cared_for_elsewhere_stays_in_the_register(two):
    a, b = two
    line = a.do(register.add, worksite(a), {})
    shared_then_undone(a, b)
    b.do(register.change, line, {"names": "Léa Brun"})
    exchange(a, b)
    assert [each["names"] for each in a.ask(register.lines, "all")] == ["Léa Brun"]
    answer(a, "confirm")
    assert (a.ask(register.lines, "all"), asked(a)) == ([], [])


def test_an_undone_rescue_is_searched_for_again_and_asked_about(two):
    a, b = two
    site = worksite(a)
    [line] = a.do(victims.mark, location(a, site, "10:00", live=1), "extracted", at="11:00")
    shared_then_undone(a, b)
    b.do(register.change, line, {"names": "Léa Brun"})
    exchange(a, b)
    assert read(a, site, "trapped", "rescued") == (1, 0)
    answer(a, "restore")
    assert (read(a, site, "trapped", "rescued"), asked(a)) == ((0, 1), [])


def test_a_report_issued_without_the_worksite_is_flagged(two):
    a, b = two
    site = worksite(a)
    shared_then_undone(a, b)
    a.do(reports.issue, SectorReport("all"), scene.period(end="12:00")._asdict())
    assert asked(a) == []
    location(b, site, "13:00", live=1)
    exchange(a, b)
    assert len(asked(a)) == 2
