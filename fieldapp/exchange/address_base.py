"""A whole département of the Base Adresse Nationale, which is too long for the usual readers.

It is read as a stream, and gives one feature per street rather than per address.
"""

import csv
import gzip
import io
import sys
import zlib
from collections.abc import Iterator
from typing import Any

from fieldapp.doctrine.addresses import house
from fieldapp.exchange.features import FEATURE_LIMIT, Feature, Reading, some_of
from fieldapp.journal.streets import House
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

ROW_LIMIT = 1_500_000
STREET_LIMIT = 150_000
UNPACKED_MEGABYTES = 400
UNPLACED = N_("Left out, for want of a position: no. %(features)s.")
_LINE_LIMIT = 100_000
_GZIP = b"\x1f\x8b"
# Number, suffix, longitude, latitude and street: the national base, then a local one.
_LAYOUTS = (
    ("numero", "rep", "lon", "lat", "nom_voie"),
    ("numero", "suffixe", "long", "lat", "voie_nom"),
)
_OF_TOWN = ("code_postal", "code_insee", "nom_commune", "commune_insee", "commune_nom")


class StreetRow(dict[str, Any]):
    """A street's properties, and its houses."""

    houses: list[House]


def claims(content: bytes) -> bool:
    if content.startswith(_GZIP):
        return True
    if content.count(b"\n") <= FEATURE_LIMIT:
        return False
    return bool(_layout(content[:2000].decode("utf-8-sig", "replace").splitlines()[0].split(";")))


def read(content: bytes) -> Reading:
    packed = content.startswith(_GZIP)
    if packed and int.from_bytes(content[-4:], "little") > UNPACKED_MEGABYTES * 2**20:
        raise _too_long()
    try:
        return _reading(csv.reader(_lines(content, packed), delimiter=";", strict=True))
    except (OSError, EOFError, zlib.error, UnicodeError, csv.Error) as error:
        raise Refusal(
            _("The address file is damaged, cut short or not in UTF-8. Download it again.")
        ) from error


def _layout(header: list[str]) -> tuple[str, ...]:
    return next((each for each in _LAYOUTS if set(each) <= set(header)), ())


def _lines(content: bytes, packed: bool) -> Iterator[str]:
    raw = io.BytesIO(content)
    size = 0
    with io.TextIOWrapper(gzip.GzipFile(fileobj=raw) if packed else raw, "utf-8-sig") as text:
        for count, line in enumerate(iter(lambda: text.readline(_LINE_LIMIT), "")):
            size += len(line)
            if count > ROW_LIMIT or size > UNPACKED_MEGABYTES * 2**20:
                raise _too_long()
            yield line


def _reading(rows: Iterator[list[str]]) -> Reading:
    header = next(rows, [])
    if not (layout := _layout(header)):
        raise Refusal(_("This compressed file is not an address base. Unpack it first."))
    columns = [layout[-1], *(each for each in _OF_TOWN if each in header)]
    number, suffix, lon, lat, *named = map(header.index, (*layout[:-1], *columns))
    found: dict[tuple[str, ...], Feature] = {}
    unplaced = []
    for line, row in enumerate(rows, 2):
        if not any(row):
            continue
        if len(row) != len(header):
            cause = _("it does not have as many cells as the header.")
            raise Refusal(_("Line %(number)s: %(cause)s", number=line, cause=cause))
        if not (point := _point(row[lat], row[lon])):
            unplaced.append(line)
            continue
        if (key := tuple(row[each] for each in named)) not in found:
            if len(found) == STREET_LIMIT:
                raise _too_long()
            street = StreetRow(zip(columns, map(sys.intern, key), strict=True))
            street.houses = []
            found[key] = Feature(line, {"type": "Point", "coordinates": point[::-1]}, street)
        held: Any = found[key].properties
        held.houses.append((sys.intern(house(row[number][:12], row[suffix][:12])), *point))
    remarks = [_("This file is read street by street: the preview and the filters count streets.")]
    if unplaced:
        remarks.append(_(UNPLACED, features=some_of(unplaced)))
    return Reading(list(found.values()), remarks, columns=columns)


def _point(lat: str, lon: str) -> tuple[float, float] | None:
    try:
        north, east = (round(float(each.replace(",", ".")), 6) for each in (lat, lon))
    except ValueError:
        return None
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None


def _too_long() -> Refusal:
    return Refusal(
        _(
            "An address file may hold at most %(rows)s addresses, %(streets)s streets and"
            " %(size)s MB once unpacked. This one is larger, or damaged.",
            rows=ROW_LIMIT,
            streets=STREET_LIMIT,
            size=UNPACKED_MEGABYTES,
        )
    )
