import pytest

from fieldapp.doctrine.marking import Mark, victim_mark

STORY = [
    Mark(0, "live", 2),
    Mark(0, "dead", 1),
    Mark(60, "extracted", 1),
    Mark(120, "died", 1),
    Mark(180, "removed", 2),
]


def painted(marks):
    return " ".join(f"~{x.text}~" if x.struck else x.text for x in victim_mark(marks).lines)


@pytest.mark.parametrize(
    ("events", "lines"),
    [
        (2, "L-2 D-1"),
        (3, "~L-2~ D-1 L-1"),
        (4, "~L-2~ ~D-1~ ~L-1~ D-2"),
        (5, "~L-2~ ~D-1~ ~L-1~ ~D-2~"),
    ],
)
def test_every_row_of_the_marking_table(events, lines):
    assert painted(STORY[:events]) == lines


def test_possible_victims_are_a_bare_v():
    assert painted([Mark(0, "possible")]) == ""


def test_confirmations_within_ten_minutes_are_one_line():
    assert painted([Mark(0, "live"), Mark(5, "dead"), Mark(599, "live")]) == "L-2 D-1"
    assert painted([Mark(0, "live"), Mark(600, "live")]) == "~L-1~ L-2"


def test_a_confirmation_after_a_rescue_is_a_new_line():
    assert painted([Mark(0, "live"), Mark(1, "extracted"), Mark(2, "live")]) == "~L-1~ L-1"


def test_taking_out_more_than_were_there_is_noticed():
    mark = victim_mark([Mark(0, "live"), Mark(1, "extracted", 2)])
    assert (mark.live, mark.shortfall) == (0, Mark(1, "extracted", 2))
