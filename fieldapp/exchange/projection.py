"""Recognising a coordinate system, and bringing its geometries to WGS 84."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from fieldapp.doctrine import unprojecting
from fieldapp.doctrine.text import clean, fold, shortened
from fieldapp.exchange import prj
from fieldapp.language import _
from fieldapp.refusal import Refusal


class Crs(NamedTuple):
    name: str
    inverse: unprojecting.Inverse | None = None  # None for degrees
    bounds: tuple[float, float, float, float] = (-180, -90, 180, 90)  # generous


WGS84 = Crs("WGS 84")
LAMBERT93 = Crs("Lambert-93", unprojecting.lambert93, (-500e3, 5.8e6, 1.6e6, 7.5e6))
LAMBERT2 = Crs("Lambert II étendu", unprojecting.lambert2, (-500e3, 1.4e6, 1.5e6, 3e6))
MERCATOR = Crs("Web Mercator", unprojecting.web_mercator, (-20037508.35, -3e7, 20037508.35, 3e7))
# ETRS89, RGF93, NAD83 and the overseas French datums are within two metres of WGS 84.
_DEGREES = (4326, 4979, 4258, 4937, 4171, 4965, 9777, 9782, 4269, 4617, 4627, 5489, 4624, 4470)
_CODES = {
    **dict.fromkeys(_DEGREES, WGS84),
    **dict.fromkeys((2154, 5698, 9793, 9794, 102110), LAMBERT93),
    **dict.fromkeys((27572, 27582), LAMBERT2),
    **dict.fromkeys((3857, 3785, 900913, 102100), MERCATOR),
}
_OVERSEAS = {2975: 32740, 5490: 32620, 4559: 32620, 2972: 32622, 4471: 32738, 4467: 32621}
_NAMES = {
    r"(.*crs:?84h?|wgs ?(19)?84|etrs ?89)": WGS84,
    r"(rgf ?93[ /]*)?(lambert[- ]?93|l93)|.*ignf:+lamb93": LAMBERT93,
    r"lambert[- ]?(2|ii)[- ]?(e|etendu)|.*ignf:+lambe": LAMBERT2,
    r"(web|pseudo)[- ]?mercator": MERCATOR,
}


def crs_of(wkt_or_name: str | int) -> Crs:
    """From an EPSG code in any spelling, a usual name, or well-known text (ESRI's too)."""
    text = clean(str(wkt_or_name)[:20_000])
    if crs := _recognised(text):
        return crs
    raise Refusal(
        _(
            "The coordinate system %(name)s cannot be read. Export the file in WGS 84 (EPSG:4326),"
            " Lambert-93, Lambert II étendu, UTM or Web Mercator.",
            name=shortened(prj.name(text) or text),
        ),
        "crs",
    )


def is_known(name: str) -> bool:
    return _recognised(name) is not None


def guess(coordinates: Iterable[Sequence[float]]) -> Crs | None:
    """Lambert-93, if there are (x, y) pairs and that puts all of them around mainland France."""
    found = None
    for x, y, *_height in coordinates:
        if not (50e3 <= x <= 1300e3 and 6000e3 <= y <= 7150e3):
            return None
        found = LAMBERT93
    return found


def guessed() -> str:
    return _(
        "The file names no coordinate system and was read as Lambert-93."
        " Check it on the map; if it is wrong, give the right one (--crs)."
    )


def to_wgs84(geometry: Any, crs: Crs | str) -> Any:
    """The GeoJSON geometry in degrees. What is malformed is left for `geometry.checked` to name."""
    crs = crs_of(crs) if isinstance(crs, str) else crs
    if crs.inverse is None or not isinstance(geometry, dict):
        return geometry
    if geometry.get("type") == "GeometryCollection":
        if not isinstance(members := geometry.get("geometries"), list):
            return geometry
        return geometry | {"geometries": [to_wgs84(each, crs) for each in members]}
    return geometry | {"coordinates": _moved(geometry.get("coordinates"), crs)}


def point(x: float, y: float, crs: Crs) -> tuple[float, float]:
    """(longitude, latitude)."""
    west, south, east, north = crs.bounds
    # Degrees labelled as metres would land, without a word, in the Gulf of Guinea.
    in_degrees = crs.inverse and abs(x) <= 180 and abs(y) <= 90
    if in_degrees or not (west <= x <= east and south <= y <= north):
        raise misfit(x, y, crs)
    return crs.inverse(x, y) if crs.inverse else (x, y)


def misfit(x: float, y: float, crs: Crs) -> Refusal:
    return Refusal(
        _(
            "%(position)s is not a position in %(name)s. Give the right coordinate system (--crs).",
            position=shortened(f"{x}, {y}"),
            name=crs.name,
        ),
        "crs",
    )


def _moved(value: Any, crs: Crs) -> Any:
    if not isinstance(value, list):
        return value
    if len(value) > 1 and type(value[0]) in (float, int) and type(value[1]) in (float, int):
        return [*point(value[0], value[1], crs), *value[2:]]
    return [_moved(each, crs) for each in value]


@lru_cache(maxsize=16)
def _recognised(text: str) -> Crs | None:
    if prj.name(text) is not None:
        return _by_code(prj.code(text) or 0)
    text = fold(text[:200])
    if code := re.fullmatch(r"(?:.*(?:epsg|esri)(?:.*[:/#])? ?)?([0-9]{4,6})", text):
        return _by_code(int(code[1]))
    return next((crs for name, crs in _NAMES.items() if re.fullmatch(name, text)), None)


def _by_code(code: int) -> Crs | None:
    series, zone = divmod(_OVERSEAS.get(code, code), 100)
    zones = {326: range(1, 61), 327: range(1, 61), 258: range(28, 39), 269: range(1, 24)}
    if zone in zones.get(series, ()):
        north = series != 327
        name = f"UTM {zone}{'N' if north else 'S'}"
        return Crs(name, unprojecting.utm(zone, north), (-1e6, -1e6, 2e6, 11e6))
    return _CODES.get(code)
