"""Tiny forms to print, and PDFs read back with pypdf."""

import io

from pypdf import PdfReader

from fieldapp.forms.catalogue import read_definition
from fieldapp.forms.sheet import Page
from fieldapp.printing.pdf import render

TABLE = """{ key = "rows", type = "table", label = "Calls", columns = [
    { key = "who", type = "text", width = 1, label = "Caller" },
    { key = "what", type = "longtext", width = 5, label = "Message" }] }"""
GRID = """{ key = "grid", type = "grid", label = "Stock", rows = { a = "Saws", b = "Jacks" }, \
columns = [{ key = "held", type = "count", label = "Held" },
    { key = "note", type = "longtext", label = "Remark" }] }"""


def field(kind, more=""):
    return f'{{ key = "answer", type = "{kind}", label = "Question"{more and ", "}{more} }}'


def page_with(fields, values, top="", **options):
    source = f'title = "Trial form"\n{top}\n[[sections]]\nfields = [{fields}]'
    return Page(read_definition(source, "test", "trial"), values, "Europe/Paris", **options)


def read(*pages):
    return PdfReader(io.BytesIO(render(*pages)), strict=True)


def sheets(*pages):
    """Each sheet's words, with single spaces between them."""
    return [" ".join(sheet.extract_text().split()) for sheet in read(*pages).pages]
