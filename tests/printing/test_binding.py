import io

from pypdf import PdfReader

from fieldapp.printing.pdf import Part, bind
from support.printouts import TABLE, field, page_with


def note(words, **options):
    return page_with(field("text"), {"answer": words}, **options)


def bound(*parts):
    reader = PdfReader(io.BytesIO(bind(note("Cover"), parts)), strict=True)
    return reader, [" ".join(each.extract_text().split()) for each in reader.pages]


def test_pages_are_numbered_throughout_and_listed_on_the_cover():
    reader, texts = bound(
        Part("Orders", [note("First"), note("Second")]),
        Part("Maps", [], "No map."),
        Part("Annex", [note("Third", top="landscape = true")], level=1),
    )
    assert "Contents Pages Orders 2–3 Maps No map. Annex 4" in texts[0]
    assert [f"Page {number}/4" in text for number, text in enumerate(texts, 1)] == [True] * 4
    orders, [annex] = reader.outline
    assert [reader.get_destination_page_number(each) for each in (orders, annex)] == [1, 3]


def test_short_parts_share_a_sheet_only_if_they_share_a_subject():
    _reader, texts = bound(
        Part("One", [note("First", subject="A-1")], runs_on=True),
        Part("Two", [note("Second", subject="A-1")], runs_on=True),
        Part("Three", [note("Third", subject="A-2")], runs_on=True),
    )
    assert "One 2 Two 2 Three 3" in texts[0]
    assert "First" in texts[1]
    assert "Second" in texts[1]


def test_the_contents_stay_true_when_they_and_a_part_run_over_several_sheets():
    calls = page_with(TABLE, {"rows": [{"who": f"Caller {n}"} for n in range(120)]})
    nothing = [Part(f"Empty {number}", [], "None.") for number in range(70)]
    _reader, texts = bound(*nothing, Part("Log", [calls]), Part("End", [note("Last words")]))
    first = next(number for number, text in enumerate(texts, 1) if "Caller 0" in text)
    assert first == 3
    assert "Last words" in texts[-1]
    assert f"Log 3–{len(texts) - 1} End {len(texts)}" in texts[1]


def test_a_part_under_an_empty_one_is_still_bookmarked():
    reader, _texts = bound(Part("Maps", [], "No map."), Part("North", [note("Up")], level=1))
    assert [each.title for each in reader.outline] == ["North"]
