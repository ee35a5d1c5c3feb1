import csv
import io
import zipfile
from datetime import datetime

import pytest
from openpyxl import load_workbook

from fieldapp.exchange import exporting
from fieldapp.language import speaking
from fieldapp.operations import classification, ending, log, register, sectors, worksites
from fieldapp.refusal import Refusal
from support import scene
from support.features import load, point
from support.tablet import Tablet

SECRETS = ("Quillembois", "7731905", "06 11 22 33 44")


@pytest.fixture
def town(tmp_path):
    tablet = Tablet(tmp_path / "town", exercise=True)
    sector = scene.sector(tablet)
    first = scene.worksite(tablet, sector, name="=2 victimes", position=[43.6, -0.00005])
    tablet.do(classification.classify, first, {"confirmed_live": 2, "level_needed": "4"})
    scene.worksite(tablet, sector, name="#N/A", address="06000", limits='É; "a"\nb\x07')
    scene.team(tablet, "007")
    person = {"names": "Zoé Quillembois", "sinus": "7731905", "receiver": "06 11 22 33 44"}
    tablet.do(register.add, first, person | {"triage": "ur", "age": 0})
    yield tablet
    tablet.folder.close()


def test_a_french_excel_gets_its_own_csv(town):
    with speaking("fr"):
        content = town.ask(exporting.write, "worksites", "csv")
    assert content.startswith(b"\xef\xbb\xbf")
    first, second = csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=";")
    expected = {"Code": "A-1", "Nom": "'=2 victimes", "Latitude": "43,6", "Longitude": "-0,00005"}
    expected |= {"Catégorie": "B", "Édition du triage": "2015", "Disparus": "", "Exercice": "Oui"}
    assert {key: first[key] for key in expected} == expected
    assert (second["Limites"], second["Latitude"]) == ('É; "a"\nb', "")


def test_a_workbook_has_typed_cells_and_no_formula(town):
    load(town, [point() | {"properties": {"=x": "y" * 40_000, "lat": 10**17}}], "layer")
    book = load_workbook(io.BytesIO(town.ask(exporting.write, "all", "xlsx")))
    assert book.sheetnames == ["Worksites", "Sectors", "Map layers", "Teams", "Victims", "Log"]
    kinds = {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    assert kinds == {"s", "n", "d"}

    def rows(name):
        heading, *rest = book[name].values
        return [dict(zip(heading, row, strict=True)) for row in rest]

    first, second = rows("Worksites")
    assert (first["Name"], first["Latitude"], first["Missing"]) == ("=2 victimes", 43.6, None)
    assert first["Identified at"] == datetime.fromisoformat("2026-12-21 08:00")
    assert (second["Name"], second["Address"]) == ("#N/A", "06000")
    assert [(it["Team"], it["Strength"]) for it in rows("Teams")] == [("007", None)]
    assert [(it["Category"], it["Age"]) for it in rows("Victims")] == [("UR", 0)]
    [feature] = rows("Map layers")
    assert (feature["layer:lat"], feature["=x"][:8]) == ("100000000000000000", "Too long")
    assert book["Log"].freeze_panes == "B2"
    assert book["Log"].column_dimensions["A"].width > len("21/12/2026 08:00")


def text_of(content):
    if not content.startswith(b"PK"):
        return content.decode()
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return "".join(archive.read(name).decode() for name in archive.namelist())


@pytest.mark.parametrize("format", ["csv", "xlsx", "geojson", "kml", "gpx"])
def test_no_export_names_a_victim_unasked(town, format):
    said = "Chez QUILLEMBOIS, 7731905"
    typed = dict.fromkeys(("name", "address", "limits"), said)
    town.do(worksites.create, typed | {"position": [43, 3]})
    town.do(sectors.create, {"name": said})
    town.do(log.add_note, said)
    load(town, [point(owner={"who": [said]})], "layer", name="quillembois.geojson")
    for what in exporting.writer("worksites", format).WHATS:
        text = text_of(town.ask(exporting.write, what, format)).lower()
        assert [each for each in SECRETS if each.lower() in text] == [], what
        assert "exercise" in text


def test_names_are_logged_or_else_refused(town):
    def ask(names):
        return exporting.hand_out(town.store, town.folder, "victims", "csv", names, "Cdt Roy")

    assert all(each in ask(True).decode() for each in SECRETS)
    line = town.ask(log.lines)[0]
    assert (line["text"], line["author"]) == (
        "Exported with victims’ names: victims.csv.",
        "Cdt Roy",
    )
    town.do(lambda tx: ending.close(tx, ending.warning(ending.unfinished(tx))))
    with pytest.raises(Refusal, match="Reopen it first"):
        ask(True)
    assert "A-1" in ask(False).decode()


def test_a_format_is_read_from_the_extension_and_must_suit():
    asked = [("teams", "É.XLSX"), ("teams", None), ("sectors", "-"), ("worksites", "a.json")]
    assert [exporting.format_for(*it) for it in asked] == ["xlsx", "csv", "geojson", "geojson"]
    assert exporting.format_for("worksites", "a.emsi.json") == "emsi"
    with pytest.raises(Refusal, match="names no format"):
        exporting.format_for("teams", "teams.xls")
    with pytest.raises(Refusal, match=r"as gpx\. Choose from: csv, xlsx"):
        exporting.writer("log", "gpx")
