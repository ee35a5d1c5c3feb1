import pytest

from fieldapp.doctrine.triage import Category, Facts, classify, lags_behind, reason, urgency


@pytest.mark.parametrize(
    ("live", "voids", "level", "letter"),
    [
        (1, None, "3", "A"),
        (1, None, "4", "B"),
        (2, "small", "3", "A"),
        (2, "big", "4", "B"),
        (0, "big", "3", "C"),
        (0, "small", "3", "D"),
        (0, "big", "4", "E"),
        (0, "small", "4", "F"),
        (None, "big", "3", "C"),
    ],
)
@pytest.mark.parametrize("missing", [None, 4])
def test_every_cell_of_the_2015_table(missing, live, voids, level, letter):
    facts = Facts(missing, live, voids=voids, level_needed=level)
    assert classify(facts, "2015") == Category(letter)


@pytest.mark.parametrize(
    ("facts", "letter"),
    [
        (Facts(confirmed_live=1, duration="short"), "A"),
        (Facts(confirmed_live=1, duration="long"), "B"),
        (Facts(missing=0, confirmed_live=1, deceased=3, duration="long"), "B"),
        (Facts(missing=1), "C"),
        (Facts(missing=1, confirmed_live=0, deceased=3), "C"),
        (Facts(missing=0, confirmed_live=0, deceased=3), "D"),
    ],
)
def test_every_cell_of_the_2020_table(facts, letter):
    assert classify(facts, "2020") == Category(letter)


@pytest.mark.parametrize(
    ("edition", "facts", "lacking"),
    [
        ("2015", Facts(), ("voids", "level_needed")),
        ("2015", Facts(confirmed_live=1), ("level_needed",)),
        ("2015", Facts(missing=3, level_needed="3"), ("voids",)),
        ("2020", Facts(confirmed_live=1), ("duration",)),
        ("2020", Facts(deceased=2), ("confirmed_live", "missing")),
        ("2020", Facts(deceased=2, confirmed_live=0), ("missing",)),
        ("2020", Facts(deceased=2, missing=0), ("confirmed_live",)),
    ],
)
def test_a_blank_is_unknown_and_gives_no_letter(edition, facts, lacking):
    assert classify(facts, edition) == Category(None, lacking)


@pytest.mark.parametrize("edition", ["2015", "2020"])
def test_nobody_missing_gives_no_letter(edition):
    category = classify(Facts(0, 0, voids="big", level_needed="3"), edition)
    assert reason(category, edition) == "Nobody is missing: no letter."


def test_the_reason_says_what_is_lacking_and_what_d_means():
    assert reason(Category(None, ("voids",)), "2015") == (
        "Unclassified. Still needed: the size of the voids."
    )
    assert reason(Category("D"), "2015") == "Unknown victims, small voids, level 3 needed"
    assert reason(Category("D"), "2020") == "Deceased only"


def test_the_letter_lags_when_it_disagrees_with_the_live_contacts():
    cases = [("C", 1), (None, 1), ("A", 0), ("A", 1), ("C", 0)]
    assert [lags_behind(*case) for case in cases] == [True, True, True, False, False]


def assert_in_order(edition, *worksites):
    keys = [urgency(f, edition, f.confirmed_live or 0, f.missing or 0) for f in worksites]
    assert keys == sorted(set(keys))


def test_2015_works_by_letter_then_live_then_missing():
    assert_in_order(
        "2015",
        Facts(2, 2, level_needed="3"),
        Facts(9, 1, level_needed="3"),
        Facts(1, 1, level_needed="3"),
        Facts(9, 9, level_needed="4"),
        Facts(1, 1),
        Facts(1, voids="big", level_needed="3"),
        Facts(9, voids="small", level_needed="3"),
        Facts(1, voids="big", level_needed="4"),
        Facts(9, voids="small", level_needed="4"),
        Facts(),
        Facts(0, 0),
    )


def test_2020_works_confirmed_before_possible_then_by_numbers():
    assert_in_order(
        "2020",
        Facts(confirmed_live=3, duration="long"),
        Facts(confirmed_live=1, duration="short"),
        Facts(missing=20),
        Facts(missing=2),
        Facts(),
        Facts(0, 0, 5),
        Facts(0, 0, 0),
    )
