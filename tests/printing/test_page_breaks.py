import re
from dataclasses import replace

import pytest

from fieldapp.forms.definition import Section, Text
from support.printouts import GRID, TABLE, field, page_with, read, sheets

WORDS = [f"w{n:03}" for n in range(800)]
PLACES = {
    "field": lambda text, top: page_with(field("longtext", "width = 1"), {"answer": text}, top),
    "table": lambda text, top: page_with(TABLE, {"rows": [{"who": text}]}, top),
    "grid": lambda text, top: page_with(GRID, {"grid": {"a": {"note": text}}}, top),
    "notice": lambda text, top: page_with(field("text"), {}, top, notice=text),
}


def heights(sheet):
    found = []

    def visit(operator, operands, *_matrices):
        if operator == b"Tm":
            found.append(float(operands[5]))

    sheet.extract_text(visitor_operand_before=visit)
    return found


@pytest.mark.parametrize("top", ["", "landscape = true"])
@pytest.mark.parametrize("separator", [" ", "\n"])
@pytest.mark.parametrize("place", ["field", "table", "grid"])
def test_a_long_text_flows_over_sheets_whole_and_in_order(place, separator, top):
    printed = sheets(PLACES[place](separator.join(WORDS), top))
    assert re.findall(r"w\d{3}", " ".join(printed)) == WORDS


@pytest.mark.parametrize("place", ["field", "table", "grid"])
def test_a_word_wider_than_its_box_is_broken_not_cut(place):
    assert " ".join(sheets(PLACES[place]("Ж" * 4000, ""))).count("Ж") == 4000


@pytest.mark.parametrize("place", PLACES)
def test_no_line_runs_off_the_foot_of_a_sheet(place):
    pdf = read(PLACES[place]("x\n" * 500, ""))
    assert len(pdf.pages) > 5
    for sheet in pdf.pages:
        in_margin = {y for y in heights(sheet) if 0 != y < 40}
        assert len(in_margin) == 1  # the running foot


def test_a_box_that_goes_on_says_which_box_it_is():
    page = page_with(field("longtext", 'number = "F.17"'), {"answer": "x\n" * 100})
    assert sheets(page)[1].startswith("F.17 Question (continued) x x")


def test_a_long_table_keeps_every_row_and_repeats_its_headings():
    rows = [{"who": f"r{n:04}", "what": "Message received. " * (n % 9)} for n in range(2000)]
    first, *others = sheets(page_with(TABLE, {"rows": rows}))
    assert re.findall(r"r\d{4}", first + " ".join(others)) == [row["who"] for row in rows]
    assert all(sheet.startswith("Calls (continued) Caller Message r") for sheet in others)


@pytest.mark.parametrize("length", range(120, 134))
def test_headings_and_footnote_never_stand_alone(length):
    values = {"answer": "x\n" * length, "rows": [{"who": "first"}, {"who": "last"}]}
    page = page_with(f"{field('longtext')}, {TABLE}", values, 'footnote = "Small print"')
    text, table = page.form.fields
    sections = (Section(Text(), (text,)), Section(Text("Radio", "Radio"), (table,)))
    printed = sheets(replace(page, form=replace(page.form, sections=sections)))
    assert "Radio Calls Caller Message first last Small print" in printed[-1]


def test_a_form_slightly_too_long_shrinks_to_one_sheet():
    """764 points are free on a sheet, and 66 lines take 743 of them, beside the heading."""
    [sheet] = sheets(page_with(field("longtext"), {"answer": "Ж\n" * 66}))
    assert sheet.count("Ж") == 66
