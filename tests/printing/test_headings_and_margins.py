from concurrent.futures import ThreadPoolExecutor

import pytest

from fieldapp.printing.pdf import render
from fieldapp.refusal import Refusal
from support.printouts import field, page_with, read, sheets

TWO_SHEETS = {"answer": "x\n" * 100}


def test_every_sheet_says_what_it_belongs_to():
    page = page_with(
        field("longtext"), TWO_SHEETS, subject="B-2a", incident="Séisme", notice="Draft only"
    )
    for number, sheet in zip((1, 2), sheets(page), strict=True):
        assert "Draft only" in sheet
        assert sheet.endswith(
            f"Trial form · B-2a · Séisme Time zone: Europe/Paris · Page {number}/2"
        )
    assert read(page).metadata.title == "Trial form · B-2a · Séisme"


@pytest.mark.parametrize("exercise", [True, False])
def test_an_exercise_is_marked_on_every_sheet_and_a_real_incident_on_none(exercise):
    printed = sheets(page_with(field("longtext"), TWO_SHEETS, exercise=exercise))
    assert ["EXERCISE / EXERCICE" in sheet for sheet in printed] == [exercise, exercise]


def test_long_names_stand_whole_in_the_heading():
    [sheet] = sheets(page_with(field("text"), {}, subject="Ж" * 400, incident="Ω" * 200))
    heading = sheet.split("Question")[0]
    assert (heading.count("Ж"), heading.count("Ω")) == (400, 200)


def test_forms_in_one_file_keep_their_own_orientation_and_numbering():
    tall = page_with(field("longtext"), TWO_SHEETS, subject="A-1")
    wide = page_with(field("text"), {}, "landscape = true")
    pdf = read(wide, tall)
    sizes = [(round(each.mediabox.width), round(each.mediabox.height)) for each in pdf.pages]
    assert sizes == [(842, 595), (595, 842), (595, 842)]
    assert [sheet[-3:] for sheet in sheets(wide, tall)] == ["1/1", "1/2", "2/2"]
    assert [each.title for each in pdf.outline] == ["Trial form", "Trial form · A-1"]


def test_prints_made_at_once_do_not_mix():
    names = [f"Équipe {letter}" for letter in "αβγδεζηθ"]
    with ThreadPoolExecutor(4) as pool:
        printed = pool.map(lambda name: sheets(page_with(field("text"), {"answer": name})), names)
    assert all(name in sheet for name, [sheet] in zip(names, printed, strict=True))


def test_printing_nothing_is_refused():
    with pytest.raises(Refusal, match="nothing to print"):
        render()
