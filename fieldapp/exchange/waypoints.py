"""What KML and GPX share: XML text, and how a worksite is labelled on someone else's map."""

import json
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from fieldapp.doctrine.text import clean
from fieldapp.exchange.discretion import screen
from fieldapp.exchange.tables import Row, Table
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.maps.symbols import tone


def add(parent: Element, tag: str, text: object = None, /, **attributes: str) -> Element:
    element = SubElement(parent, tag, {key: clean(value) for key, value in attributes.items()})
    element.text = None if text is None else clean(str(text))
    return element


def serialised(root: Element) -> bytes:
    indent(root, " ")
    return bytes(tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def title(state: State, names: bool) -> str:
    name = screen(state, names)(state.incident["name"])
    return f"{_('Exercise').upper()} · {name}" if state.incident["exercise"] else name


def look(worksite: Row) -> str:
    """`finished`, or else the tone of its letter. Someone trapped alive outranks both."""
    cells = worksite.cells
    if cells["trapped"]:
        return "live"
    if cells["status"] == "finished":
        return "finished"
    return tone(str(cells["category"] or "") or None, str(cells["edition"]))


def category(worksite: Row) -> str | None:
    """A letter does not mean the same in every edition, so it never goes alone."""
    letter = worksite.cells["category"]
    return f"{letter} ({worksite.cells['edition']})" if letter else None


def data(table: Table, row: Row) -> list[tuple[str, str]]:
    """The known values of a row, by key, as text."""
    return [
        (key, ", ".join(value) if isinstance(value, list) else as_text(value))
        for key, value in table.properties(row).items()
        if value not in (None, [])
    ]


def as_text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
