import pytest

from fieldapp.language import speaking
from support.printouts import GRID, TABLE, field, page_with, sheets
from support.tablet import paris

COLOURS = 'choices = { r = "Red", g = "Green", b = "Blue" }'
MANY = "choices = { " + ", ".join(f'c{n} = "Choice {n}"' for n in range(30)) + " }"


def box(kind, value, more=""):
    [sheet] = sheets(page_with(field(kind, more), {"answer": value}))
    return sheet.split("Question")[1].split("Trial form")[0].strip()


@pytest.mark.parametrize(
    ("kind", "value", "more", "printed"),
    [
        ("count", 0, "", "0"),
        ("count", None, "", ""),
        ("count", 40, 'unit = "%"', "40 %"),
        ("number", None, 'unit = "m²"', "(m²)"),
        ("estimate", {"at_least": 2}, "", "at least 2"),
        ("estimate", {"at_least": 0}, "", "unknown"),
        ("time", paris("14:05"), "", "21 Dec 2026 14:05"),
        ("yesno", True, "", "☒ Yes ☐ No"),
        ("yesno", False, "", "☐ Yes ☒ No"),
        ("yesno", None, "", "☐ Yes ☐ No"),
        ("check", True, "", "☒"),
        ("check", None, "", "☐"),
        ("choice", "g", COLOURS, "☐ Red ☒ Green ☐ Blue"),
        ("choices", ["r", "b"], COLOURS, "☒ Red ☐ Green ☒ Blue"),
        ("choice", "former", COLOURS, "☐ Red ☐ Green ☐ Blue ☒ former"),
        ("choice", "c21", MANY, "Choice 21"),
    ],
)
def test_a_box_shows_its_answer_and_nothing_when_unknown(kind, value, more, printed):
    assert box(kind, value, more) == printed


def test_a_grid_tells_zero_from_unknown():
    [sheet] = sheets(page_with(GRID, {"grid": {"a": {"held": 0}, "b": {"note": "lent"}}}))
    assert "Stock Held Remark Saws 0 Jacks lent" in sheet


@pytest.mark.parametrize(
    "typed", ["<b>gaz</b> &amp; <br/> <img src='x'/>", r"(a) \) {{6*7}} %(n)s", "Łódź Ελλάδα Київ"]
)
def test_text_prints_as_typed_wherever_it_stands(typed):
    values = {"answer": typed, "rows": [{"what": typed}]}
    [sheet] = sheets(page_with(f"{field('text')}, {TABLE}", values, notice=typed))
    assert sheet.count(typed) == 3


def test_a_character_that_the_font_lacks_prints_as_its_code():
    assert box("text", "a中b 🚒 \x00\ud800") == "a[U+4E2D]b [U+1F692] [U+0000][U+D800]"


def test_a_separate_accent_joins_its_letter():
    assert box("text", "He\u0301le\u0300ne") == "Hélène"


def test_french_prints_use_french_words_and_decimals():
    with speaking("fr"):
        assert box("yesno", False) == "☐ Oui ☒ Non"
        assert box("number", 12.5) == "12,5"
