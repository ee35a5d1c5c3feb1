"""The attributes of a Shapefile, from its .dbf."""

import codecs
import io
import math
import re
from contextlib import suppress
from datetime import date

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange.gathering import Budget, keep
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

_DRIVERS = {0x01: "cp437", 0x02: "cp850", 0x0D: "cp437", 0x0E: "cp850", 0xC8: "cp1250"}


def rows(dbf: bytes, cpg: bytes, budget: Budget, remarks: list[str]) -> list[Values | None]:
    """None stands for a deleted row."""
    count = int.from_bytes(dbf[4:8], "little")
    budget.features(count)
    budget.values(count * (int.from_bytes(dbf[8:10], "little") // 32 - 1))
    declared = _encoding(clean(cpg[:60].decode("ascii", "ignore")))
    with suppress(UnicodeError):
        return _rows(dbf, declared or "utf-8")
    if not declared:
        assumed = _DRIVERS.get(dbf[29], "cp1252")
        remarks.append(
            _("The .cpg file is missing: text was read as %(name)s. Check accents.", name=assumed)
        )
        with suppress(UnicodeError):
            return _rows(dbf, assumed)
    raise Refusal(_("The text of the .dbf file cannot be read. Export the layer again in UTF-8."))


def _encoding(name: str) -> str | None:
    if not name:
        return None
    spelt = re.sub(r"^(?:ansi|oem)? ?(?=\d)", "cp", re.sub(r"^8859-?", "iso8859-", name.lower()))
    with suppress(LookupError):
        found = codecs.lookup(spelt).name
        if found.startswith(("utf-8", "cp", "iso8859", "mac", "ascii")):
            return {"iso8859-1": "cp1252", "utf-8-sig": "utf-8"}.get(found, found)
    raise Refusal(
        _(
            "The .cpg file names an unknown encoding, “%(name)s”. Export the layer in UTF-8.",
            name=shortened(name),
        )
    )


def _rows(dbf: bytes, encoding: str) -> list[Values | None]:
    import shapefile

    # Latin-1 hands over the bytes unchanged, to be decoded here.
    reader = shapefile.Reader(dbf=io.BytesIO(dbf), encoding="latin-1")
    names = [str(_value(field.name, encoding)) for field in reader.fields[1:]]
    found: list[Values | None] = []
    for record in reader.iterRecords(deleted_as_None=True):
        row: Values = {}
        for name, value in zip(names, record or (), strict=False):
            keep(row, name, _value(value, encoding))
        found.append(None if record is None else row)
    return found


def _value(value: object, encoding: str) -> object:
    if isinstance(value, str | bytes):
        raw = value.encode("latin-1") if isinstance(value, str) else value
        return clean(raw.decode(encoding))
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value.isoformat() if isinstance(value, date) else value
