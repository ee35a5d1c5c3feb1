import pytest

from fieldapp.doctrine.times import iso_time, read_time, read_zone, show_time
from fieldapp.language import speaking
from fieldapp.refusal import Refusal

PARIS = "Europe/Paris"


def test_a_date_cannot_be_misread_in_either_language():
    at = read_time("2026-12-21 14:05", PARIS)
    assert (iso_time(at), show_time(at, PARIS)) == (
        "2026-12-21T13:05:00+00:00",
        "21 Dec 2026 14:05",
    )
    with speaking("fr"):
        assert show_time(at, PARIS) == "21 déc. 2026 14:05"


@pytest.mark.parametrize(
    ("text", "zone"), [("2026-03-29 02:30", PARIS), ("2026-10-04 02:15", "Australia/Lord_Howe")]
)
def test_a_time_skipped_in_spring_is_refused(text, zone):
    with pytest.raises(Refusal, match="does not exist"):
        read_time(text, zone)


def test_the_spring_night_is_an_hour_short():
    assert read_time("2026-03-29 03:00", PARIS) - read_time("2026-03-29 01:59", PARIS) == 60


def test_a_time_repeated_in_autumn_must_say_which():
    with pytest.raises(Refusal, match=r"UTC\+02:00 or UTC\+01:00"):
        read_time("2026-10-25 02:30", PARIS)


@pytest.mark.parametrize(("fold", "utc", "offset"), [(0, "00:30", "02:00"), (1, "01:30", "01:00")])
def test_each_repeated_time_is_shown_with_its_offset(fold, utc, offset):
    at = read_time("2026-10-25 02:30", PARIS, fold)
    assert iso_time(at) == f"2026-10-25T{utc}:00+00:00"
    assert show_time(at, PARIS) == f"25 Oct 2026 02:30 (UTC+{offset})"
    assert read_time(f"2026-10-25T02:30+{offset}", PARIS) == at


@pytest.mark.parametrize("text", ["hier", "12/03/2026 10:00", "0001-01-01 00:00", "9999-12-31"])
def test_what_is_not_a_plausible_time_is_refused(text):
    with pytest.raises(Refusal):
        read_time(text, PARIS)


def test_a_zone_is_found_whatever_its_case():
    assert read_zone("europe/paris") == PARIS
    with pytest.raises(Refusal, match="not a time zone"):
        read_zone("Paris")
