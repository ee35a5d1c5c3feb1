import pytest

from fieldapp.doctrine import codes
from fieldapp.doctrine.codes import Code
from fieldapp.doctrine.positions import dms, read_position
from fieldapp.doctrine.text import clean, fold
from fieldapp.refusal import Refusal


@pytest.mark.parametrize("typed", ["b2a", "B 2 a", "B–2A", "B-02a", " B-2a "])
def test_a_code_is_read_however_it_was_typed(typed):
    assert str(codes.read_code(typed)) == "B-2a"


@pytest.mark.parametrize("typed", ["", "B", "B-0", "école 2", "B-2-3", "B-" + "9" * 5000])
def test_other_text_is_not_a_code(typed):
    assert codes.read_code(typed) is None


def test_codes_sort_as_people_count():
    in_order = ["7", "A-2", "A-2a", "A-2z", "A-2aa", "A-10", "Z-1", "AA-1"]
    shuffled = ["A-10", "AA-1", "A-2aa", "7", "Z-1", "A-2z", "A-2", "A-2a"]
    assert sorted(shuffled, key=lambda text: codes.read_code(text).order) == in_order


def test_a_team_code_has_four_digits():
    assert str(Code("A", 56, team=codes.team_prefix("fra 01"))) == "A-FRA01-0056"


@pytest.mark.parametrize(
    ("taken", "proposed"),
    [("", "A"), ("ABCDEFGH", "J"), ("ABCDEFGHJKLMN", "P"), ("ABCDEFGHJKLMNPQRSTUVWXYZ", "AA")],
)
def test_the_next_sector_skips_i_and_o(taken, proposed):
    assert codes.next_sector_letter(set(taken)) == proposed


def test_i_and_o_are_accepted_if_typed_but_a_word_is_not():
    assert [codes.read_sector_letter(each) for each in ("i", " O")] == ["I", "O"]
    with pytest.raises(Refusal, match="one or two letters"):
        codes.read_sector_letter("Nord")


@pytest.mark.parametrize("typed", ["43,6130 3,9309", "43.6130,3.9309", "43,6130, 3,9309"])
def test_a_position_is_read_with_points_or_commas(typed):
    assert read_position(typed) == (43.613, 3.9309)


@pytest.mark.parametrize("typed", ["43,6", "91 3", "43 181", "nan nan", "43,6130,3,9309"])
def test_a_doubtful_position_is_refused(typed):
    with pytest.raises(Refusal):
        read_position(typed)


def test_degrees_minutes_and_seconds_carry_over():
    assert dms(read_position("43.9999999 -3.5125")) == "44°00′00.0″N 3°30′45.0″W"


def test_text_keeps_its_accents_but_is_searched_without():
    assert clean(" Hélène\x00\r\nCœur ") == "Hélène\nCœur"
    assert fold("L’ÉCOLE  du Cœur") == "l'ecole du coeur"
