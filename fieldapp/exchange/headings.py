"""Finding a table's header among its first rows, and naming its columns."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fieldapp.doctrine.text import clean, fold, shortened
from fieldapp.exchange.meanings import MEANINGS
from fieldapp.language import _
from fieldapp.refusal import Refusal

SAMPLE = 40  # the filled rows among which the header is looked for
# The usual headers of a position, best first, as `plain` writes them.
POSITION_NAMES = {
    "wkt": "wkt geometry geometrie geom thegeom wktgeom",
    "lat": "lat latitude latwgs84 latitudewgs84 gpslat gpslatitude latitudegps ylat latdd latdeg",
    "lon": "lon lng longitude long lonwgs84 longitudewgs84 gpslon gpslongitude longitudegps xlong"
    " londd longdd londeg",
    "x": "x pointx coordx xcoord coordonneex xl93 xlambert93 xlambert xwgs84 easting",
    "y": "y pointy coordy ycoord coordonneey yl93 ylambert93 ylambert ywgs84 northing",
    "position": "position positiongps coordonnees coordonneesgps coordinates coords gps latlon"
    " latlng latlong latitudelongitude geopoint geopoint2d geolocalisation mgrs utm dfci"
    " lambert93 localisation location",
}
_USUAL = [*POSITION_NAMES.values(), *(usual for _label, usual in MEANINGS.values())]
_KNOWN = frozenset(word for usual in _USUAL for word in usual.split()) - {"n", "no"}  # or answers
_DBASE_TYPE = re.compile(r",(?:[CNF],[0-9]+(?:,[0-9]+)?|[DLM])$")
_MEASURE = re.compile(r"[-+]?[0-9]+[.,][0-9]{3,}")


class Row(NamedTuple):
    number: int  # the line of the file, or the row of the sheet
    cells: list[str]


def title(cell: str) -> str:
    """A header on one line, without the type that dBase adds: `POINT_X,N,19,11`."""
    return _DBASE_TYPE.sub("", " ".join(clean(cell).split()))


def plain(header: str) -> str:
    """Without case, accents, punctuation or a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", fold(title(header[:200])))


def known(row: Row) -> int:
    words = _KNOWN.intersection(map(plain, row.cells))
    return len(words if "y" in words else words - {"x"})  # alone, it is a tick


def filled(row: Row) -> int:
    return sum(1 for cell in row.cells if cell.strip())


def find(sample: Sequence[Row]) -> int:
    """The header's rank: by the words that it holds, or else by being as wide as the table."""
    words, widths = [known(row) for row in sample], [filled(row) for row in sample]
    likeliest = words.index(max(words))
    first_wide = next(rank for rank, width in enumerate(widths) if width * 2 > max(widths))
    above = max(widths[:likeliest], default=0)
    # One such word may be a mere value, unless only titles can be above it.
    if words[likeliest] > 1 or (words[likeliest] and (above < widths[likeliest] or above == 1)):
        return likeliest
    return first_wide


def names(header: Row) -> list[str]:
    """One name for each column, never twice the same; empty where the header has none."""
    if not known(header) and (value := next(filter(_MEASURE.match, header.cells), None)):
        raise Refusal(
            _(
                "Line %(line)s holds values, such as “%(text)s”, where headers are expected."
                " Add a first line that names the columns.",
                line=header.number,
                text=shortened(value),
            )
        )
    uses: Counter[str] = Counter()
    found: list[str] = []
    for stated in map(title, header.cells):
        name = stated
        while name and name in found:
            uses[stated] += 1
            name = f"{stated} ({uses[stated] + 1})"
        found.append(name)
    return found
