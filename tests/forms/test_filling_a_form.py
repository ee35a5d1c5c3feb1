import pytest
from werkzeug.datastructures import MultiDict

from fieldapp.forms.catalogue import read_definition
from fieldapp.forms.sheet import Sheet
from fieldapp.forms.types import Moment, show
from fieldapp.refusal import Refusal
from support.tablet import paris

NOW = Moment("Europe/Paris", paris("12:00"))
CHOICES = 'choices = { a = "A", b = "B" }'
COLUMNS = """columns = [
  { key = "n", type = "count", label = "N" }, { key = "t", type = "text", label = "T" }]"""


def form(kind, more=""):
    source = f"""title = "T"
        [[sections]]
        [[sections.fields]]
        key = "other"
        type = "text"
        label = "Other"
        [[sections.fields]]
        key = "x"
        type = "{kind}"
        label = "X"
        {more}"""
    return read_definition(source, "test", "tiny")


def sent(definition, posted, opened_with=None, now_holds=None):
    base = Sheet(definition, NOW, opened_with or {}).base
    start = now_holds or opened_with or {}
    return Sheet(definition, NOW, start, MultiDict({"_base": base} | posted))


@pytest.mark.parametrize(
    ("kind", "typed", "value", "shown"),
    [
        ("text", "  a \x00 b ", "a b", "a b"),
        ("longtext", "a\r\nb", "a\nb", "a\nb"),
        ("count", "0", 0, "0"),
        ("count", " ", None, ""),
        ("count", "1 200", 1200, "1200"),
        ("number", "12,5", 12.5, "12.5"),
        ("number", "1.2340", 1.234, "1.234"),
        ("choice", ["", "b"], "b", "B"),
        ("choices", ["", "b", "a"], ["a", "b"], "A, B"),
        ("yesno", "no", False, "No"),
        ("check", ["no", "yes"], True, "Yes"),
        ("time", "2026-12-21T14:05", paris("14:05"), "21 Dec 2026 14:05"),
        ("time", ["2026-10-25T02:30", "1"], paris("2026-10-25 03:30") - 3600, None),
        ("when", "2026-12-21T12:01", paris("12:00"), "21 Dec 2026 12:00"),
        ("position", "43,6130 3,9309", [43.613, 3.9309], "43.613000, 3.930900"),
    ],
)
def test_each_type_is_read_shown_and_reopened_unchanged(kind, typed, value, shown):
    definition = form(kind, CHOICES)
    sheet = sent(definition, {"x": typed})
    assert sheet.validate()
    assert sheet.values["x"] == value
    assert shown in (None, show(definition.field("x"), value, NOW.zone))
    reopened = sent(
        definition, {"x": Sheet(definition, NOW, {"x": value})["x"].typed}, {"x": value}
    )
    assert reopened.validate()
    assert reopened.changes == {}


@pytest.mark.parametrize(
    ("kind", "typed", "message"),
    [
        ("text", "x" * 201, "the limit is 200"),
        ("text", " ", "This is needed"),
        ("count", "-1", "whole number"),
        ("count", "2,5", "whole number"),
        ("count", "10000", "0 to 9999"),
        ("count", "²", "whole number"),
        ("number", "1,200", "thousands or decimals"),
        ("number", "nan", "Give a number"),
        ("choice", "c", "not one of the choices"),
        ("yesno", "maybe", "yes or no"),
        ("when", "2026-12-21T12:03", "still to come"),
        ("position", "95 3", "latitude"),
    ],
)
def test_a_wrong_answer_comes_back_as_typed_with_its_error(kind, typed, message):
    sheet = sent(form(kind, f"{CHOICES}\nrequired = true"), {"x": typed, "other": "kept"})
    assert not sheet.validate()
    assert message in sheet.errors("x")[0]
    assert (sheet["x"].typed, sheet["other"].typed, sheet.errors("other")) == (
        [typed],
        ["kept"],
        [],
    )


def test_zero_and_blank_are_different_changes():
    assert sent(form("count"), {"x": "0"}).changes == {"x": 0}
    assert sent(form("count"), {"x": ""}, {"x": 0}).changes == {"x": None}


def test_an_input_left_out_or_computed_is_left_alone():
    assert sent(form("count"), {"other": "a"}, {"x": 3}).changes == {"other": "a"}
    assert sent(form("count", "computed = true"), {"x": "9"}).changes == {}


def test_a_stale_form_changes_only_what_was_touched():
    sheet = sent(form("count"), {"x": "1", "other": "mine"}, {"x": 1}, now_holds={"x": 4})
    sheet.check_against({"x": 4})
    assert sheet.changes == {"other": "mine"}


def test_replacing_what_someone_else_set_takes_a_second_save():
    definition, theirs = form("count"), {"x": 4}
    sheet = sent(definition, {"x": "2"}, {"x": 1}, theirs)
    with pytest.raises(Refusal, match="Someone else"):
        sheet.check_against(theirs)
    assert "became “4”" in sheet.errors("x")[0]
    again = Sheet(definition, NOW, theirs, MultiDict({"_base": sheet.base, "x": "2"}))
    again.check_against(theirs)
    assert again.changes == {"x": 2}


@pytest.mark.parametrize("base", ["{", "[]", '{"x": 3}', '{"x": {"x": 3}}'])
def test_a_damaged_form_is_refused(base):
    with pytest.raises(Refusal, match="damaged"):
        sent(form("count"), {"_base": base})


def test_a_table_drops_blank_rows_and_keeps_zeros():
    sheet = sent(form("table", COLUMNS), {"x.0.n": "0", "x.1.t": "", "x.2.t": "b"})
    assert sheet.values["x"] == [{"n": 0}, {"t": "b"}]


def test_an_error_in_a_table_is_at_its_cell():
    definition = form("table", COLUMNS)
    sheet = sent(definition, {"x.0.n": "1", "x.1.n": "two"})
    assert not sheet.validate()
    assert [len(sheet.errors(name)) for name in ("x.0.n", "x.1.n")] == [0, 1]
    assert sheet.has_error(definition.field("x"))


def test_rows_past_the_limit_are_refused_and_not_dropped():
    sheet = sent(form("table", COLUMNS), {"x.200.n": "1"})
    assert not sheet.validate()
    assert sheet.errors("x") == ["A table has 200 rows at most."]


def test_a_grid_keeps_the_cells_that_were_not_sent():
    definition = form("grid", COLUMNS + '\nrows = { a = "A", b = "B" }')
    sheet = sent(definition, {"x.b.n": "2", "x.z.n": "9"}, {"x": {"a": {"t": "dog"}}})
    assert sheet.changes == {"x": {"a": {"t": "dog"}, "b": {"n": 2}}}
    assert show(definition.field("x"), sheet.values["x"], NOW.zone) == "A (dog); B (2)"
