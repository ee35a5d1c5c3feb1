import io
import zipfile
from contextlib import suppress
from datetime import date, datetime, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from fieldapp.exchange import readers
from fieldapp.exchange.features import ChooseLayer, Hints
from fieldapp.language import speaking
from fieldapp.refusal import Refusal

SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(autouse=True)
def in_english():
    with speaking("en"):
        yield


def book_of(*rows):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    return book


def saved(book, change=lambda xml: xml):
    book.save(plain := io.BytesIO())
    changed = io.BytesIO()
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(changed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == SHEET else old.read(name))
    return changed.getvalue()


def read(content, **hints):
    return readers.read(content, "misnamed.csv", Hints(**hints))


@pytest.mark.parametrize(
    ("value", "shown_as", "text"),
    [
        (6000, "00000", "06000"),
        (612345678, '0#" "##" "##" "##" "##', "0612345678"),
        ("06000", "@", "06000"),
        (12, "0.00", "12"),
        (0.1 + 0.2, "General", "0.3"),
        (0.00001, "General", "0.00001"),
        (date(2026, 2, 1), "dd/mm/yyyy", "2026-02-01"),
        (datetime.fromisoformat("2026-02-01 14:05"), "dd/mm/yyyy hh:mm", "2026-02-01T14:05"),
        (datetime.fromisoformat("2026-02-01"), "dd/mm/yyyy hh:mm", "2026-02-01T00:00"),
        (time(14, 5), 'h"h"mm', "14:05"),
        ("un_x000D_\ndeux", "General", "un\ndeux"),
    ],
)
def test_a_cell_becomes_the_text_that_was_meant(value, shown_as, text):
    book = book_of(["nom", "note"], ["A", value])
    book.active["B2"].number_format = shown_as
    assert read(saved(book)).features[0].properties == {"nom": "A", "note": text}


def test_a_laid_out_sheet_loses_no_row():
    book = book_of(
        ["Bâtiments"],
        [],
        ["Secteur", "Nom", "Lat", "Lon"],
        ["A", "Zénith", 43.613, "3,9309"],
        [None, "École"],
        [None, "#N/A"],
    )
    sheet = book.active
    sheet.merge_cells("A1:D1")
    sheet.merge_cells("A4:A5")
    sheet.row_dimensions[5].hidden = sheet.column_dimensions["C"].hidden = True
    sheet["XFD900"].number_format = "0.0"
    reading = read(saved(book, lambda xml: xml.replace(b"A1:XFD900", b"A1:A1")))
    assert [(f.number, f.properties.get("Secteur")) for f in reading.features] == [
        (4, "A"),
        (5, "A"),
        (6, None),
    ]
    assert reading.features[0].geometry["coordinates"] == [3.9309, 43.613]
    assert reading.remarks == [
        "Hidden rows were read too: 5.",
        "Cells hold an error such as #N/A, read as text: B6.",
        "A merged cell was repeated on each row that it covers, from row 4.",
        "Hidden columns were read too.",
        "Left out, being above the headers: line 1.",
    ]


def test_a_formula_gives_its_saved_result():
    book = book_of(["nom", "effectif"], ["A", "=2+3"])
    with pytest.raises(Refusal, match="without their result: B2"):
        read(saved(book))
    computed = saved(book, lambda xml: xml.replace(b"</f>", b"</f><v>5</v>"))
    assert read(computed).features[0].properties["effectif"] == "5"


def test_sheets_are_layers():
    book = book_of(["nom"], ["A"])
    book.create_sheet("Vide")
    lists = book.create_sheet("Listes")
    lists["A1"], lists.sheet_state = "oui", "hidden"
    assert read(saved(book)).remarks == ["Hidden sheets were not read: Listes."]
    teams = book.create_sheet("Équipes")
    teams["A1"], teams["A2"] = "nom", "B"
    with pytest.raises(ChooseLayer) as asked:
        read(saved(book))
    assert asked.value.layers == ("Sheet", "Équipes")
    assert read(saved(book), layer="equipes").features[0].properties == {"nom": "B"}
    with pytest.raises(Refusal, match="no sheet “Autre”"):
        read(saved(book), layer="Autre")


def test_other_spreadsheet_formats_are_refused_with_the_mend():
    with zipfile.ZipFile(ods := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    for content in (ods.getvalue(), b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)):
        with pytest.raises(Refusal, match=r"as \.xlsx or CSV"):
            read(content)


def many_rows(xml):
    return xml.replace(b"</sheetData>", b"<row><c><v>1</v></c></row>" * 50_100 + b"</sheetData>")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml[:-30], "damaged"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY e "x">]>' + xml, "damaged"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="999999999"'), "damaged"),
        (lambda xml: xml.replace(b'r="A2"', b'r="ZZ2"'), "at most 500 columns"),
        (many_rows, "at most 50000 rows"),
        (lambda xml: xml + b" " * 121 * 2**20, "limit of 120 MB"),
    ],
)
def test_a_damaged_or_oversized_workbook_is_refused(change, message):
    with pytest.raises(Refusal, match=message):
        read(saved(book_of(["nom"], ["A"]), change))


@settings(max_examples=25, deadline=None)
@given(st.integers(0, 900), st.binary(max_size=4))
def test_any_damage_is_read_or_refused(at, noise):
    book = book_of(["nom", "lat", "lon"], ["A", 43.6, 3.9])
    with suppress(Refusal):
        read(saved(book, lambda xml: xml[:at] + noise + xml[at + 1 :]))
