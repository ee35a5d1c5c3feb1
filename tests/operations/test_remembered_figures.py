"""A figure that readers share must follow every change, and never one that was not kept."""

import pytest

from fieldapp.operations import amendments, clocks, disputes, reports, worksite_list
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from support.scene import location, period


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
