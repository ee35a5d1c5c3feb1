"""Formulas, markup and other alphabets leave in every format as they were typed."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest

from fieldapp.exchange import exporting
from support import scene
from support.filling import HOSTILE

ODD = f"=1+1;{HOSTILE}]]>中文 مدرسة 🚒"


def in_xml(content):
    return [*ElementTree.fromstring(content).itertext()]


def in_workbook(content):
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(content)).active for cell in row]
    assert all(cell.data_type != "f" for cell in cells)
    return [cell.value for cell in cells]


def in_csv(content):
    rows = csv.reader(
        io.StringIO(content.decode("utf-8-sig")), delimiter=";" if b";" in content[:40] else ","
    )
    cells = [cell for row in rows for cell in row]
    assert not any(cell.startswith("=") for cell in cells)
    return cells


def in_geojson(content):
    return [it for each in json.loads(content)["features"] for it in each["properties"].values()]


READERS = {"csv": in_csv, "xlsx": in_workbook, "geojson": in_geojson, "kml": in_xml, "gpx": in_xml}


@pytest.mark.parametrize("format", READERS)
def test_another_reader_finds_the_same_words(tablet, format):
    scene.worksite(tablet, name=ODD, address=ODD, position=[43.6, 3.9])
    found = READERS[format](tablet.ask(exporting.write, "worksites", format))
    assert any(ODD in str(each) for each in found)
