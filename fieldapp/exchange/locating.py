"""Where a table's row is: which columns say so, and what they say."""

import re
from collections.abc import Callable, Mapping, Sequence

from fieldapp.doctrine import geometry, grids, positions
from fieldapp.doctrine.geometry import Geometry
from fieldapp.doctrine.positions.reading import on_earth
from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange import headings, projection, wkt
from fieldapp.exchange.features import Hints, some_of
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

_WAYS: tuple[tuple[str, ...], ...] = (("wkt",), ("lat", "lon"), ("x", "y"), ("position",))
_NO_VALUE = frozenset(("", "null", "<null>", "n/a", "na", "nan", "-", "–", "?"))
_DECIMAL = re.compile(r"[-+]?[0-9]{1,12}(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]{1,2})?")
_GROUPED = re.compile(r"-?[0-9]{1,3}(?:(?:\s[0-9]{3}){1,2}(?:[.,][0-9]+)?|(?:,[0-9]{3})+\.[0-9]+)")
_PAIR = re.compile(r"(-?[0-9]{1,9}\.[0-9]+)(?:[,;] ?| )(-?[0-9]{1,9}\.[0-9]+)")
_METRES = re.compile(r"(-?[0-9]{4,9}(?:[.,][0-9]+)?)(?:[,;] ?| )(-?[0-9]{4,9}(?:[.,][0-9]+)?)")
_FIGURES = re.compile(r"[0-9][.,°][ 0-9]|[0-9]{4}")
_WORD = re.compile(r"[^\W\d]{3}")
_SOUTH_OR_WEST = re.compile(r"[(\[][° ]*(?:[SOW]|(?i:sud|south|ouest|west))[)\]]")
_UNSIGNED = re.compile(r"[0-9][\W0-9]*")
_SWAPPED = N_(
    "Outside France, but inside it if latitude and longitude are swapped: line %(lines)s."
    " Check the map."
)


class Locator:
    """`note` is given an untranslated remark about the row being read."""

    def __init__(
        self,
        names: Sequence[str],
        sample: Sequence[Mapping[str, str]],
        hints: Hints,
        note: Callable[[str], None],
    ) -> None:
        self._crs = hints.crs
        self._note = note
        self.ways = _ways(names, sample, hints.columns)
        self.matched = {
            meaning: column
            for way, columns in self.ways.items()
            for meaning, column in zip(way, columns, strict=True)
        }

    def geometry(self, cells: Mapping[str, str]) -> Geometry | None:
        for way, columns in self.ways.items():
            texts = [cells.get(column, "") for column in columns]
            if all(text.lower() in _NO_VALUE for text in texts):
                continue
            if way == ("lat", "lon"):
                texts = list(map(_signed, columns, texts))
            try:
                return self._one(*texts) if len(texts) == 1 else self._two(way[0], *texts)
            except Refusal as refusal:
                raise Refusal(
                    _(
                        "“%(text)s” (%(columns)s) is not a position. %(cause)s",
                        text=shortened(" ; ".join(texts)),
                        columns=some_of(columns),
                        cause=refusal.message,
                    ),
                    refusal.field,
                ) from refusal
        return None

    def _one(self, text: str) -> Geometry | None:
        if pair := self._crs and _METRES.fullmatch(text):
            return self._projected(_point(*(float(n.replace(",", ".")) for n in pair.groups())))
        if (pair := _PAIR.fullmatch(text)) and abs(float(pair[1])) <= 360:
            return self._degrees(float(pair[1]), float(pair[2]))
        if wkt.is_wkt(text):
            shape, declared = wkt.read(text)
            return shape and self._projected(shape, declared)
        return self._typed(text)

    def _two(self, first_is: str, first: str, second: str) -> Geometry | None:
        north, east = (first, second) if first_is == "lat" else (second, first)
        if north.lower() in _NO_VALUE or east.lower() in _NO_VALUE:
            raise Refusal(_("One of its two cells is empty: fill it in, or empty both."))
        y, x = _number(north), _number(east)
        if x is None or y is None:
            return self._typed(f"{north};{east}")
        if max(abs(x), abs(y)) > 360 or (self._crs and first_is == "x" and (x or y)):
            return self._projected(_point(x, y))
        return self._degrees(y, x)

    def _typed(self, text: str) -> Geometry | None:
        reading = positions.understand(text)
        if reading.caution:
            self._note(N_("The position is coarse or doubtful: line %(lines)s. Check the map."))
        return self._degrees(*reading.position)

    def _degrees(self, lat: float, lon: float) -> Geometry | None:
        if not lat and not lon:
            self._note(N_("0, 0 was taken to mean no position: line %(lines)s."))
            return None
        on_earth(lat, lon)
        if lon > lat and grids.in_france(lon, lat):
            self._note(_SWAPPED)
        return _point(round(lon, 7), round(lat, 7))

    def _projected(self, shape: Geometry, declared: str | None = None) -> Geometry | None:
        crs: projection.Crs | str | None = self._crs or declared
        first = next(geometry.vertices(shape), None)
        if not crs and first and max(map(abs, first[:2])) > 360:
            if not (crs := projection.guess(geometry.vertices(shape))):
                raise Refusal(
                    _(
                        "It is neither in degrees nor in Lambert-93. Correct it, or state the"
                        " coordinate system, such as EPSG:32631 for UTM zone 31 north."
                    ),
                    "crs",
                )
            self._note(N_("Positions in metres were read as Lambert-93. Check the map."))
        return geometry.checked(projection.to_wgs84(shape, crs) if crs else shape)


def _ways(
    names: Sequence[str], sample: Sequence[Mapping[str, str]], matched: Mapping[str, str]
) -> dict[tuple[str, ...], list[str]]:
    """The columns of each way in which this table gives a position, best first."""
    chosen = {m: _named(names, h) for m, h in matched.items() if h and m in headings.POSITION_NAMES}
    free = [name for name in names if name not in matched.values()]
    found = {m: h for m, h in _guessed(free, sample).items() if m not in matched} | chosen
    ways = [way for way in _WAYS if not chosen or chosen.keys() & way]
    whole = {way: [found[m] for m in way] for way in ways if found.keys() >= set(way)}
    if not whole and (halves := chosen or {m: found[m] for m in found.keys() & {"lat", "lon"}}):
        half = next(iter(halves.values()))
        if chosen or headings.plain(half) != "long":  # which may be a length
            raise Refusal(
                _(
                    "The column “%(name)s” is half of a position. Match the other half,"
                    " or name the two columns “latitude” and “longitude”.",
                    name=shortened(half),
                ),
                "columns",
            )
    return whole


def _guessed(names: Sequence[str], sample: Sequence[Mapping[str, str]]) -> dict[str, str]:
    by_word = {headings.plain(name): name for name in reversed(names)}
    found: dict[str, str] = {}
    for meaning, words in headings.POSITION_NAMES.items():
        for name in filter(None, map(by_word.get, words.split())):
            texts = [row[name] for row in sample if row.get(name, "").lower() not in _NO_VALUE]
            # “Position” may as well hold “entrance” or “team leader”, and “geom” anything.
            fits = {"wkt": wkt.is_wkt, "position": _may_be_position}.get(meaning, bool)
            if not texts or any(map(fits, texts)):
                found.setdefault(meaning, name)
    return found


def _may_be_position(text: str) -> bool:
    try:
        positions.understand(text)
    except Refusal:
        is_mistyped = _FIGURES.search(text) and not _WORD.search(text)
        return bool(is_mistyped) or wkt.is_wkt(text) or "://" in text
    return True


def _named(names: Sequence[str], typed: str) -> str:
    alike = [name for name in names if fold(name) == fold(headings.title(typed))]
    if not alike:
        raise Refusal(
            _(
                "There is no column “%(name)s”. The file has: %(known)s",
                name=shortened(typed),
                known=some_of(names),
            ),
            "columns",
        )
    return typed if typed in alike else alike[0]


def _signed(header: str, text: str) -> str:
    """Under “Longitude (O)”, 4.48 is to the west."""
    return f"-{text}" if _SOUTH_OR_WEST.search(header) and _UNSIGNED.fullmatch(text) else text


def _number(text: str) -> float | None:
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    if _GROUPED.fullmatch(text):
        return float("".join(text.split()).replace(",", "" if "." in text else "."))
    return None


def _point(x: float, y: float) -> Geometry:
    return {"type": "Point", "coordinates": [x, y]}
