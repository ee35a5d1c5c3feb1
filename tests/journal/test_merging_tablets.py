import random
from contextlib import closing

import pytest

from fieldapp.journal import check
from fieldapp.journal.store import Store
from fieldapp.operations import amendments, victims, work, worksites
from fieldapp.operations.classification import classify
from fieldapp.refusal import Refusal
from support import scene
from support.scene import bodies, exchange, location, read, tables, worksite


@pytest.fixture
def site(tablet):
    tablet.clock.set("20:00")
    return worksite(tablet, scene.sector(tablet))


@pytest.fixture
def other(tablet, site, tmp_path):
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        yield other


def clashes(tablet):
    return [name for (name,) in tablet.ask(lambda state: state.rows("SELECT field FROM clashes"))]


def test_edits_to_different_fields_combine(tablet, other, site):
    tablet.do(worksites.change, site, {"name": "Mairie"})
    other.do(worksites.change, site, {"address": "1 rue Haute"})
    exchange(tablet, other)
    assert read(other, site, "name", "address") == ("Mairie", "1 rue Haute")
    assert (clashes(tablet), tables(tablet.store)) == ([], tables(other.store))


@pytest.mark.parametrize(
    ("field", "cautious", "bold"),
    [("confirmed_live", 3, 1), ("missing", 2, 0), ("missing", None, 0), ("hazards", ["gas"], None)],
)
@pytest.mark.parametrize("later", [0, 1])
def test_a_clash_shows_the_cautious_value_until_settled(
    tablet, other, site, field, cautious, bold, later
):
    (tablet, other)[later].do(worksites.change, site, {"name": "Mairie"})
    tablet.do(classify, site, {field: cautious})
    other.do(classify, site, {field: bold})
    exchange(tablet, other)
    assert [read(each, site, field) for each in (tablet, other)] == [cautious, cautious]
    assert clashes(other) == [field]
    other.do(classify, site, {field: bold})
    exchange(tablet, other)
    assert (read(tablet, site, field), clashes(tablet)) == (bold, [])


def test_a_worksite_closed_elsewhere_stays_open_over_a_live_contact(tablet, other, site):
    location(tablet, site, live=1, at="09:00")
    other.do(work.close, site, at="10:00")
    exchange(tablet, other)
    assert read(other, site, "state", "trapped") == ("waiting", 1)


def test_a_rescue_recorded_on_two_tablets_frees_nobody_else(tablet, other, site):
    tablet.do(classify, site, {"missing": 4})
    v = location(tablet, site, live=1)
    location(tablet, site, live=1)
    exchange(tablet, other)
    for each in (tablet, other):
        each.do(victims.mark, v, "extracted")
    exchange(tablet, other)
    assert read(tablet, site, "trapped", "missing_now") == (1, 3)


def test_a_later_action_wins_even_from_a_clock_in_the_year_2000(tablet, other, site):
    tablet.do(classify, site, {"confirmed_live": 1, "level_needed": "3"})
    exchange(tablet, other)
    other.clock.set("2000-01-01 00:00")
    other.do(classify, site, {"confirmed_live": 0})
    other.do(work.close, site)
    exchange(tablet, other)
    assert (read(tablet, site, "trapped", "state"), clashes(tablet)) == ((0, "finished"), [])


def test_an_entry_is_taken_once_and_an_impostor_is_refused(tablet, other):
    assert other.store.receive(bodies(tablet) * 2) == 0
    with pytest.raises(Refusal, match="differs from the one already stored"):
        other.store.receive([bodies(tablet)[0].replace("Essai", "Autre")])


@pytest.mark.parametrize("seed", range(5))
def test_any_order_of_arrival_gives_the_same_state(tablet, other, site, tmp_path, seed):
    part, crew = worksite(tablet, parent=site), scene.team(tablet)
    tablet.do(classify, site, {"missing": 4})
    tablet.do(work.assign, part, crew, 3, at="09:00")
    tablet.do(victims.mark, location(tablet, part, live=2, at="09:00"), "extracted")
    tablet.do(amendments.retime, tablet.last_key, tablet.clock() - 600)
    for name in ("un", "deux"):
        other.do(worksites.change, site, {"name": name})
    other.do(amendments.undo, other.last_key)
    other.do(classify, site, {"missing": 6})
    other.do(work.close, site)
    exchange(tablet, other)
    arriving = bodies(tablet)
    random.Random(seed).shuffle(arriving)
    with closing(Store(tmp_path / "third.sqlite", "third")) as third:
        for body in arriving:
            third.receive([body])
        assert tables(third) == tables(tablet.store) == tables(other.store)
    assert read(tablet, site, "name", "missing_now", "state") == ("un", 6, "waiting")
    assert tablet.ask(check.faults) == []
