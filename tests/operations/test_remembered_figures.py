"""A figure that readers share must follow every change, and never one that was not kept."""

from contextlib import suppress
from random import Random

import pytest

from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission
from fieldapp.operations import (
    amendments,
    clocks,
    deadlines,
    disputes,
    overview,
    register,
    reports,
    rescue_chart,
    teams,
    victims,
    worksite_list,
)
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import Refusal
from support.doings import DOINGS, HABITS, Hand
from support.scene import exchange, location, period, second_tablet, team


def trapped(state):
    return worksite_list.outstanding(state, "all").trapped


def test_a_figure_follows_saves_and_undos_while_an_earlier_reader_keeps_its_own(tablet, a1):
    location(tablet, a1, live=2, at="09:00")
    with tablet.store.reading() as earlier:
        assert trapped(earlier) == 2
        location(tablet, a1, live=3, at="10:00")
        assert (tablet.ask(trapped), trapped(earlier), tablet.ask(trapped)) == (5, 2, 5)
    tablet.do(amendments.undo, tablet.last_key)
    assert tablet.ask(trapped) == 2


def test_a_write_sees_its_own_changes_and_leaves_none_if_it_fails(tablet, a1):
    assert tablet.ask(trapped) == 0
    with pytest.raises(ZeroDivisionError), tablet.store.writing() as state:
        assert trapped(state) == 0
        location(tablet, a1, live=3, at="10:00")
        assert (trapped(state), tablet.ask(trapped)) == (3, 0)
        raise ZeroDivisionError
    assert tablet.ask(trapped) == 0


def test_a_wrong_clock_is_counted_though_no_entry_tells_of_it(tablet):
    assert tablet.ask(disputes.count) == 0
    with tablet.store.writing() as state:
        clocks.measure(state, "other", tablet.clock() + 3600, tablet.clock())
    assert tablet.ask(disputes.count) == 1


def test_moving_or_undoing_an_action_outdates_the_reports_that_counted_it(tablet, a, a1):
    location(tablet, a1, dead=1, at="11:00")
    found = tablet.last_key
    tablet.clock.set("14:00")
    for report in (SectorReport(a), WorksiteReport(a1)):
        tablet.do(reports.issue, report, period("08:00", "12:00")._asdict())
    counts = [tablet.ask(disputes.count)]
    for change in (amendments.undo, amendments.restore):
        tablet.do(change, found)
        counts.append(tablet.ask(disputes.count))
    tablet.do(amendments.retime, found, tablet.clock())
    assert [*counts, tablet.ask(disputes.count), tablet.ask(disputes.count, a1)] == [0, 2, 0, 2, 1]


def test_a_figure_outlives_a_save_that_changes_nothing_it_reads(tablet, a1):
    team(tablet)
    first = tablet.ask(teams.standings)
    location(tablet, a1, live=2)
    assert tablet.ask(teams.standings) is first
    team(tablet, "SDIS 26")
    assert [each.team["name"] for each in tablet.ask(teams.standings)] == ["SDIS 26", "SGP-1"]


def test_a_save_by_another_process_is_seen(tablet, a1):
    assert tablet.ask(trapped) == 0
    other = Store(tablet.store.path, "other", tablet.clock)
    other.submit(Submission(), lambda tx: victims.add_location(tx, a1, {"live": 4}))
    other.close()
    team(tablet)
    assert tablet.ask(trapped) == 4


def shared_figures(state):
    heads = (overview.trapped, overview.unattended, overview.active, overview.hazardous)
    return [
        *(head(state, 5) for head in heads),
        overview.columns(state),
        overview.free_teams(state),
        deadlines.outlook(state),
        register.totals(state, "all"),
        rescue_chart.chart(state, 1_800_000_000),
        teams.standings(state, period().end),
        [each.key for each in disputes.every(state)],
        disputes.count(state),
    ]


@pytest.mark.parametrize("seed", range(2))
def test_whatever_is_done_the_remembered_figures_are_those_worked_out_afresh(
    tablet, a1, tmp_path, seed
):
    dice = Random(seed)
    team(tablet)
    with second_tablet(tablet, tmp_path / "other") as other:
        for turn in range(150):
            doing, actor = DOINGS[dice.choice(HABITS[seed])], dice.choice([tablet, tablet, other])
            with suppress(Refusal):
                actor.do(lambda tx, doing=doing: doing(tx, Hand(tx, dice)) and None)
            if turn % 15 == 0:
                exchange(tablet, other)
            with tablet.store.reading() as state:
                assert shared_figures(state) == shared_figures(State(state.db))
