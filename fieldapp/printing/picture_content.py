"""The one place where a picture field's value becomes bytes."""

from collections.abc import Mapping
from typing import Any

from fieldapp.doctrine import sketch_figures
from fieldapp.doctrine.marking import VictimMark
from fieldapp.drawing import tree
from fieldapp.drawing.sketch import figure_png
from fieldapp.forms.pictures import Blobs


def content(value: Mapping[str, Any], blobs: Blobs) -> bytes | None:
    """None while it is awaited."""
    if "diagram" in value:
        return _diagram(value["diagram"])
    if "tree" in value:
        return tree.png(value["tree"])
    found: bytes | None = blobs(value["blob"]) if "blob" in value else value.get("png")
    return found


def _diagram(name: str) -> bytes:
    """So far, the entries of a sketch's legend."""
    figures = sketch_figures.symbols() | {
        "victim": sketch_figures.victim("", VictimMark()),
        "site": sketch_figures.site("B-2a", ["…"]),
        "clear": sketch_figures.clearance("C", "", ""),
        "dead-only": sketch_figures.clearance("D", "", ""),
    }
    return figure_png(figures[name], 160)
