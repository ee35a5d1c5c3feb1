import pytest

from fieldapp.operations import amendments, classification, reports, victims, work
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.worksite_report import WorksiteReport
from fieldapp.refusal import Refusal
from support.scene import location, period, team, worksite

MORNING = period("08:00", "12:00")


def issue(tablet, report, span=MORNING, corrects=None, **typed):
    return tablet.do(reports.issue, report, span._asdict() | typed, corrects)


def drafted(tablet, site, span, expected):
    values = tablet.ask(reports.draft, WorksiteReport(site), span)
    return {key: values[key] for key in expected}


def test_a_late_entry_flags_a_report_but_leaves_it_as_issued(tablet, a, a1):
    location(tablet, a1, dead=1, at="09:00")
    issue(tablet, SectorReport(a))
    location(tablet, a1, dead=4, at="12:00")
    assert not tablet.ask(reports.issued, SectorReport(a))[0].outdated
    location(tablet, a1, dead=2, at="11:00")
    [flagged] = tablet.ask(reports.issued, SectorReport(a))
    assert flagged.outdated
    assert flagged.document["values"]["victims"]["dead"] == {"period": 1, "overall": 1}
    assert tablet.ask(reports.frozen_sources, flagged.document)["victims.dead.period"] == [
        ("A-1", 1, a1)
    ]
    assert "Later entries" in tablet.ask(reports.page, flagged).notice


def test_a_corrected_version_keeps_the_number_and_replaces_the_first(tablet, a, a1):
    report = SectorReport(a)
    first = issue(tablet, report)
    location(tablet, a1, dead=2, at="11:00")
    issue(tablet, report, corrects=first)
    [latest] = tablet.ask(reports.issued, report)
    assert (latest.outdated, latest.document["values"]["victims"]["dead"]["period"]) == (False, 2)
    assert tablet.ask(reports.heading, latest.document) == "Sector A, no. 1, version 2"
    assert tablet.ask(reports.status, tablet.get("document", first)).replaced_by == latest.document
    with pytest.raises(Refusal, match="Only the latest version"):
        issue(tablet, report, corrects=first)


def test_figures_sent_by_a_stale_page_are_ignored(tablet, a1):
    document = issue(tablet, SectorReport("all"), worksites_identified=0)
    assert tablet.get("document", document)["values"]["worksites_identified"] == 1


def test_an_issued_report_cannot_be_undone(tablet, a):
    issue(tablet, SectorReport(a))
    with pytest.raises(Refusal, match="cannot be undone"):
        tablet.do(amendments.undo, tablet.last_key)


@pytest.mark.parametrize(("end", "message"), [("08:00", "end after"), ("20:16", "still to come")])
def test_an_empty_or_future_period_is_refused(tablet, a, end, message):
    with pytest.raises(Refusal, match=message):
        issue(tablet, SectorReport(a), period("08:00", end))


def test_periods_start_with_the_first_event_and_leave_no_gap(tablet, a):
    report = SectorReport(a)
    worksite(tablet, a, at="06:30:20")
    assert tablet.ask(reports.next_period, report, tablet.clock()) == period("06:30", "20:01")
    issue(tablet, report)
    assert tablet.ask(reports.next_period, report, tablet.clock()) == period("12:00", "20:01")


def test_the_sector_report_suggests_hazards_and_free_teams(tablet, a, a1):
    for each in (a1, worksite(tablet, a)):
        tablet.do(classification.classify, each, {"hazards": ["gas"]})
    team(tablet, "BMPM", sector=a)
    values = tablet.ask(reports.draft, SectorReport(a), MORNING)
    assert (values["safety"], values["available"]) == ("Gas (A-1, A-2)", "BMPM")


def test_the_worksite_report_is_filled_from_the_record(tablet, a1, crew):
    tablet.do(classification.classify, a1, {"missing": 6}, at="08:30")
    tablet.do(work.assign, a1, crew, 3, at="09:00")
    v = location(tablet, a1, live=3, dead=1, at="09:10")
    tablet.do(victims.mark, v, "extracted", at="09:30")
    tablet.do(work.assign, a1, team(tablet, "BMPM"), 4, at="10:15")
    tablet.do(victims.mark, v, "extracted", at="10:30")
    tablet.do(victims.mark, v, "died", at="12:00")
    expected = {
        "team": "SGP-1",
        "other_teams": "BMPM",
        "level": 4,
        "level_state": "under_way",
        "rescued": 1,
        "dead": 0,
        "finished": False,
        "still_missing": 3,
        "live_contacts": 1,
        "number": 1,
    }
    assert drafted(tablet, a1, period("10:00", "12:00"), expected) == expected


def test_the_worksite_report_never_turns_unknown_into_zero(tablet, a1):
    unknown = {"still_missing": {"at_least": 0}, "live_contacts": {"at_least": 0}}
    location(tablet, a1, live=2, at="13:00")
    assert drafted(tablet, a1, MORNING, unknown) == unknown
    partly = {"still_missing": {"at_least": 2}, "live_contacts": 2}
    assert drafted(tablet, a1, period(), partly) == partly


@pytest.mark.parametrize(
    ("ending", "state"), [(work.complete, "completed"), (work.release, "stopped")]
)
def test_a_level_left_unfinished_is_not_reported_as_completed(tablet, a1, crew, ending, state):
    tablet.do(work.assign, a1, crew, 3, at="09:00")
    tablet.do(ending, a1, crew, at="10:00")
    expected = {"level": 3, "level_state": state, "finished": False}
    assert drafted(tablet, a1, MORNING, expected) == expected


def test_a_worksite_report_is_flagged_too(tablet, a1):
    issue(tablet, WorksiteReport(a1))
    assert not tablet.ask(reports.issued, WorksiteReport(a1))[0].outdated
    location(tablet, a1, live=1, at="11:00")
    assert tablet.ask(reports.issued, WorksiteReport(a1))[0].outdated
