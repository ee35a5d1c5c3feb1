import re

import pytest

from fieldapp.forms.catalogue import BadDefinition, definition, read_definition
from fieldapp.refusal import NotFound

X = '{ key = "x", type = "text", label = "X" }'


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ("{", "line 3"),
        ('{ key = "x", type = "text" }', "field x: label is missing"),
        (X.replace("text", "colour"), "field x: unknown type colour"),
        (X.replace("label", "lable"), "field x: unknown setting lable"),
        (X.replace('"X"', '["X"]'), 'write ["French", "English"]'),
        (X.replace('"x"', '"F.9"'), "small letters"),
        (X.replace(" }", ", width = 7 }"), "width is from 1 to 6"),
        (X.replace(" }", ', required = "yes" }'), "must be a bool"),
        (X.replace(" }", ', edition = "2019" }'), "edition is 2015 or 2020"),
        (X.replace("text", "table"), "a table needs columns"),
        (f'{{ key = "g", type = "grid", label = "G", columns = [{X}] }}', "a grid needs rows"),
        (f'{{ key = "t", type = "table", label = "T", columns = [{X}, {X}] }}', "two columns"),
        (f"{X}, {X}", "two fields have the key x"),
    ],
)
def test_a_bad_definition_names_its_file_and_its_fault(fields, message):
    with pytest.raises(BadDefinition, match=f"^sd/tiny.toml.*{re.escape(message)}"):
        read_definition(f'title = "T"\n[[sections]]\nfields = [{fields}]', "sd", "tiny")


def test_an_unknown_form_is_not_found():
    with pytest.raises(NotFound):
        definition("../sd-log")


def test_each_edition_asks_its_own_questions():
    form = definition("sd-classification")
    old, new = ({each.key for each in form.fitted(year).fields} for year in ("2015", "2020"))
    assert (old - new, new - old) == ({"voids", "level_needed"}, {"deceased", "duration"})


def boxes(prefix, last):
    return {f"{prefix}{number}" for number in range(1, last + 1)}


@pytest.mark.parametrize(
    ("form_id", "expected"),
    [
        ("sd-classification", boxes("E.", 4) | boxes("F.", 17)),
        ("sd-worksite-report", boxes("E.", 4) | boxes("G", 23)),
        ("sd-sector-report", boxes("", 29)),
    ],
)
def test_every_numbered_box_of_the_booklet_is_there(form_id, expected):
    fields = list(definition(form_id).fields)
    numbers = {number for each in fields if each.number for number in each.number.split("–")}
    rows = {str(row.label).split()[0].rstrip(".") for each in fields for row in each.rows}
    assert numbers | set(filter(str.isdigit, rows)) == expected
