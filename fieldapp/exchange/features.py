"""What every reader gives, whatever the file's format, and how much of it is accepted."""

from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from fieldapp.doctrine.text import shortened
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

MEGABYTE_LIMIT = 25
SIZE_LIMIT = MEGABYTE_LIMIT * 1024 * 1024
FEATURE_LIMIT = 50_000
VERTEX_LIMIT = 1_000_000
DEPTH_LIMIT = 32
_LISTED = 12


class Feature(NamedTuple):
    number: int  # the line, row or place in the file that a person would look for
    geometry: Values | None  # GeoJSON, in WGS 84
    properties: Values
    id: str | None = None
    layer: str | None = None  # the map layer that one of our own exports took it from


class Reading(NamedTuple):
    features: list[Feature]
    remarks: list[str]
    attribution: str | None = None
    layers: Sequence[str] = ()
    columns: Sequence[str] = ()  # the headers, if the file is a table
    matched: Mapping[str, str] = MappingProxyType({})  # meaning: header, for the geometry


class Hints(NamedTuple):
    """What the user says about a file, over what would be guessed."""

    layer: str | None = None
    crs: str | None = None
    columns: Mapping[str, str] = MappingProxyType({})  # meaning: header, or "" for none
    zone: str = "Europe/Paris"


class ChooseLayer(Refusal):
    def __init__(self, layers: Sequence[str]) -> None:
        self.layers = tuple(layers)
        super().__init__(
            _(
                "The file holds several layers. Choose one (--layer): %(layers)s",
                layers=some_of(self.layers),
            ),
            "layer",
        )


def some_of(items: Sequence[object]) -> str:
    """A list that stays short enough for a message, and says what it leaves out."""
    shown = ", ".join(shortened(str(item)) for item in items[:_LISTED]) or "–"
    if len(items) <= _LISTED:
        return shown
    return _("%(items)s and %(num)s more", items=shown, num=len(items) - _LISTED)
