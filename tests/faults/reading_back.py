"""The text in a page, a print or an export, as another program reads it."""

import csv
import io
import json
import re
import zipfile
from contextlib import suppress
from xml.etree import ElementTree

import openpyxl
from bs4 import BeautifulSoup
from PIL import Image

from support.filling import pdf_text, squeezed


def strings(value):
    """Its text, with that of any JSON within, as in an attribute or the column for re-import."""
    if isinstance(value, dict | list):
        parts = [*value, *value.values()] if isinstance(value, dict) else value
        return [text for part in parts for text in strings(part)]
    if not isinstance(value, str):
        return []
    with suppress(ValueError):
        if value.startswith(("[", "{")):
            return strings(json.loads(value))
    return [value]


def in_html(content, page=None):
    assert not re.search(b"(?i)<(x-b|y-c)", content)
    page = page or BeautifulSoup(content.decode(), "html.parser")
    return [*page.strings, *(tag.attrs for tag in page.find_all())]


def in_xml(content):
    """A map program shows a KML description as HTML."""
    texts = []
    for each in ElementTree.fromstring(content).iter():
        is_html = re.search("kml.*description$", each.tag) and each.text
        texts += in_html(each.text.encode()) if is_html else [each.text, each.attrib]
    return texts


def in_csv(content):
    text = content.decode("utf-8-sig")
    rows = csv.reader(io.StringIO(text), delimiter=";" if ";" in text[:40] else ",")
    cells = [cell for row in rows for cell in row]
    assert not any(cell.startswith("=") for cell in cells)
    return cells


def in_workbook(content):
    book = openpyxl.load_workbook(io.BytesIO(content))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert all(cell.data_type != "f" for cell in cells)
    return [cell.value for cell in cells]


def in_pdf(content):
    return [re.sub(r"\[U\+(\w+)\]", lambda it: chr(int(it[1], 16)), squeezed(pdf_text(content)))]


def in_picture(content):
    Image.open(io.BytesIO(content)).load()
    return []


def in_script(content):
    assert not re.search(r"ж\d|\\u0436\d", content.decode())
    return []


def in_zip(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(re.search(r'[<>"\\*\x00-\x1f]', name) for name in archive.namelist())
        return [read(name, archive.read(name)) for name in archive.namelist()]


READERS = {"html": in_html, "json|emsi": json.loads, "csv": in_csv}
READERS |= {"xlsx|sheet": in_workbook, "xml|kml|gpx": in_xml, "pdf": in_pdf, "zip": in_zip}
READERS |= {
    "png|jpe?g": in_picture,
    "javascript": in_script,
    "sqlite3?|cert|fieldapp-link": lambda content: [],
}


def read(kind, content):
    """`kind` is a media type or a file name."""
    found = (reader for end, reader in READERS.items() if re.search(f"({end})$", kind))
    return next(found, lambda content: [content.decode(errors="replace")])(content)
