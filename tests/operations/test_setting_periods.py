import pytest

from fieldapp.operations import periods
from fieldapp.operations.sector_report import SectorReport
from fieldapp.refusal import Refusal
from support import scene
from support.tablet import paris


def add(tablet, start, end):
    return tablet.do(periods.create, {"start": paris(start), "end": paris(end)})


def test_a_period_holds_its_start_and_not_its_end(tablet):
    add(tablet, "08:00", "14:00")
    add(tablet, "14:00", "20:00")
    found = [tablet.ask(periods.at, paris(at)) for at in ("07:59", "13:59", "14:00", "20:00")]
    assert [each and each["number"] for each in found] == [None, 1, 2, None]


def test_the_next_one_follows_the_last_unless_it_would_be_over(tablet):
    assert tablet.ask(periods.proposed, paris("08:20")) == scene.period("08:00", "20:00")
    add(tablet, "08:00", "11:00")
    assert tablet.ask(periods.proposed, paris("11:30")) == scene.period("11:00", "14:00")
    assert tablet.ask(periods.proposed, paris("19:10")) == scene.period("19:00", "22:00")


@pytest.mark.parametrize(
    ("start", "end", "message"),
    [
        ("13:59", "20:00", "Period 1 runs until 21 Dec 2026 14:00"),
        ("06:00", "07:00", "Period 1 runs until"),
        ("15:00", "15:00", "must end after it starts"),
        ("14:00", "2026-12-28 14:01", "7 days at most"),
    ],
)
def test_a_period_that_does_not_fit_is_refused(tablet, start, end, message):
    add(tablet, "08:00", "14:00")
    with pytest.raises(Refusal, match=message):
        add(tablet, start, end)


def test_a_period_cannot_be_stretched_over_the_next(tablet):
    first = add(tablet, "08:00", "14:00")
    add(tablet, "15:00", "20:00")
    tablet.do(periods.change, first, {"end": paris("15:00")})
    with pytest.raises(Refusal, match="Period 2 starts on 21 Dec 2026 15:00"):
        tablet.do(periods.change, first, {"end": paris("15:01")})


def test_periods_set_on_two_tablets_are_both_kept_and_flagged(tablet, tmp_path):
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        both = {add(tablet, "08:00", "14:00"), add(other, "09:00", "15:00")}
        scene.exchange(tablet, other)
        assert tablet.ask(periods.clashing) == other.ask(periods.clashing) == both


@pytest.mark.parametrize(
    ("reported_until", "ahead"),
    [
        ("08:30", ("12:00", "15:00")),
        ("12:10", ("12:00", "15:00")),
        ("14:00", ("15:00", "18:00")),
        ("19:00", ("19:00", "2026-12-22 07:00")),
    ],
)
def test_a_report_looks_ahead_to_the_next_period(tablet, reported_until, ahead):
    add(tablet, "08:00", "12:00")
    add(tablet, "12:00", "15:00")
    values = tablet.ask(SectorReport("all").suggested, scene.period("08:00", reported_until))
    assert (values["next_start"], values["next_end"]) == scene.period(*ahead)
