"""Paris skips 02:00 to 03:00 on 28 March 2027, and lives it twice on 31 October."""

from datetime import datetime

import pytest

from fieldapp.doctrine.times import show_clock
from fieldapp.operations import deadlines, documents, issuing, periods, reports, victims, work
from fieldapp.operations.figures import Period
from fieldapp.operations.sector_report import SectorReport
from fieldapp.operations.subjects import Subject
from fieldapp.web.app import create_app
from support import scene
from support.command import Command
from support.visitor import Visitor

HOUR, YEAR = 3600, 365 * 86400
SPRING, AUTUMN = "2027-03-28", "2027-10-31"


def utc(day, clock):
    return int(datetime.fromisoformat(f"{day}T{clock}Z").timestamp())


@pytest.fixture
def site(tablet):
    return scene.worksite(tablet, scene.sector(tablet))


def owed(tablet):
    pending = tablet.ask(deadlines.pending, tablet.clock.now)
    return [show_clock(each.due, "Europe/Paris") for each in pending]


def send(tablet, kind, site):
    subject = Subject("worksite", site)
    tablet.do(lambda tx: issuing.issue(tx, documents.new(tx, f"sd-{kind}", subject, tx.at, {})))


@pytest.mark.parametrize(
    ("day", "first", "hourly"),
    [
        (SPRING, ["01:55", "03:10"], "03:55"),
        (AUTUMN, ["02:55 (UTC+02:00)", "02:10 (UTC+01:00)"], "02:55 (UTC+01:00)"),
    ],
)
def test_deadlines_count_minutes_lived(tablet, site, day, first, hourly):
    team = scene.team(tablet)
    tablet.clock.now = utc(day, "00:50")
    tablet.do(work.assign, site, team, 3)
    assert owed(tablet) == first
    tablet.clock.now = utc(day, "00:55")
    send(tablet, "ambiance", site)
    send(tablet, "renseignement", site)
    assert owed(tablet) == [hourly]


@pytest.mark.parametrize(
    ("day", "eve", "hours"), [(SPRING, "2027-03-27", 11), (AUTUMN, "2027-10-30", 13)]
)
def test_a_night_typed_from_20_to_8_is_not_twelve_hours(tablet, day, eve, hours):
    tablet.clock.set(f"{eve} 19:00")
    visitor = Visitor(create_app(tablet.folder)).go("periods/new")
    visitor.submit(start=f"{eve}T20:00", end=f"{day}T08:00")
    [night] = tablet.ask(periods.every)
    assert night["end"] - night["start"] == hours * HOUR


@pytest.mark.parametrize("day", [SPRING, AUTUMN])
def test_reports_cut_at_the_change_count_each_victim_once(tablet, site, day):
    for clock, dead in [("00:15", 1), ("00:45", 2), ("01:15", 4), ("01:45", 8)]:
        tablet.clock.now = utc(day, clock)
        scene.location(tablet, site, dead=dead)
    visitor = Visitor(create_app(tablet.folder))
    for clock in ("00:29", "01:29", "02:29"):  # the page proposes a period up to the next minute
        tablet.clock.now = utc(day, clock)
        visitor.go("reports/sector/all").submit()
    issued = tablet.ask(reports.issued, SectorReport("all"))[::-1]
    assert [it.document["values"]["victims"]["dead"]["period"] for it in issued] == [1, 6, 8]
    assert issued[1].period == Period(utc(day, "00:30"), utc(day, "01:30"))


@pytest.mark.parametrize("jump", [-27 * YEAR, -HOUR, HOUR, 10 * YEAR])
def test_a_clock_that_jumps_and_comes_back_loses_no_one(tablet, site, jump):
    tablet.clock.set("12:00")
    team, cellar = scene.team(tablet), scene.location(tablet, site, live=3)
    tablet.do(work.assign, site, team, 3)
    visitor = Visitor(create_app(tablet.folder))
    for step, left in [(jump, 2), (60 - jump, 1)]:
        tablet.clock.now += step
        tablet.do(victims.mark, cellar, "extracted")
        assert scene.read(tablet, site, "trapped") == left
        for path in ("worksites", f"worksites/{site}", "victims", "log", "reports/sector/all"):
            visitor.go(path)
    assert owed(tablet) == ["12:05", "12:20"]
    Command(tablet.folder.path)("check")
