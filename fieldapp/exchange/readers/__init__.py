"""A module per format, with `claims(content, filename)` and `read(content, filename, hints)`.

Delimited text has no signature, so its reader, which says `LAST = True`, is asked last.
"""

import importlib
import pkgutil
from functools import cache
from types import ModuleType

from fieldapp.exchange.features import Hints, Reading
from fieldapp.language import _
from fieldapp.refusal import Refusal


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    for reader in _readers():
        if reader.claims(content, filename):
            reading: Reading = reader.read(content, filename, hints)
            return reading
    raise Refusal(
        _(
            "The file is in none of the formats that can be read: CSV, TSV, XLSX, GeoJSON,"
            " KML, KMZ, GPX, zipped Shapefile, GeoPackage."
        )
    )


@cache
def _readers() -> list[ModuleType]:
    names = sorted(each.name for each in pkgutil.iter_modules(__path__))
    modules = (importlib.import_module(f"{__name__}.{name}") for name in names)
    return sorted((each for each in modules if hasattr(each, "claims")), key=_is_last)


def _is_last(reader: ModuleType) -> bool:
    return getattr(reader, "LAST", reader.__name__.endswith((".csv", ".delimited", "text")))
