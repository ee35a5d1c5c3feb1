"""What every reader gives, whatever the file's format, and how much of it is accepted."""

from collections.abc import Sequence
from typing import NamedTuple

from fieldapp.doctrine.text import shortened
from fieldapp.journal.entry import Values
from fieldapp.language import _

MEGABYTE_LIMIT = 25
SIZE_LIMIT = MEGABYTE_LIMIT * 1024 * 1024
FEATURE_LIMIT = 50_000
VERTEX_LIMIT = 1_000_000
DEPTH_LIMIT = 32
_LISTED = 12


class Feature(NamedTuple):
    number: int  # its place in the file, from 1
    geometry: Values | None  # GeoJSON, in WGS 84
    properties: Values
    id: str | None = None


class Reading(NamedTuple):
    features: list[Feature]
    remarks: list[str]
    attribution: str | None = None


def some_of(items: Sequence[object]) -> str:
    """A list that stays short enough for a message, and says what it leaves out."""
    shown = ", ".join(shortened(str(item)) for item in items[:_LISTED]) or "–"
    if len(items) <= _LISTED:
        return shown
    return _("%(items)s and %(num)s more", items=shown, num=len(items) - _LISTED)
