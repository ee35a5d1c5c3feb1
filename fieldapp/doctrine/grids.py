"""WGS 84 latitude and longitude to and from projected metres.

PyGeodesy takes a while to load, so each function that uses it imports it when first needed.
"""

from functools import cache
from typing import Any

from fieldapp.doctrine import unprojecting

BANDS = "CDEFGHJKLMNPQRSTUVWX"  # 8° each from 80° S; X has 12


def has_utm(lat: float) -> bool:
    return -80 <= lat < 84


def band_of(lat: float) -> str:
    return BANDS[min(int(lat // 8) + 10, len(BANDS) - 1)]


def in_band(lat: float, band: str, slack_metres: float) -> bool:
    south, slack = BANDS.index(band) * 8 - 80, slack_metres / 111_000
    return south - slack <= lat <= south + (12 if band == "X" else 8) + slack


def zone_of(lat: float, lon: float) -> int:
    if 56 <= lat < 64 and 3 <= lon < 12:  # Norway
        return 32
    if lat >= 72 and 0 <= lon < 42:  # Svalbard
        return 31 + 2 * int((lon + 3) // 12)
    return int((lon + 180) // 6) % 60 + 1


def utm_of(lat: float, lon: float, zone: int | None = None) -> tuple[int, bool, float, float]:
    """(zone, north, easting, northing). Giving a zone carries its grid past its edges."""
    zone = zone or zone_of(lat, lon)
    point = _mercator().forward(lat, _wrapped(lon - _meridian(zone)))
    north = lat >= 0
    return zone, north, float(point[0]) + 500_000, float(point[1]) + _false_northing(north)


def from_utm(zone: int, north: bool, easting: float, northing: float) -> tuple[float, float]:
    return unprojecting.utm(zone, north)(easting, northing)[::-1]


def in_france(lat: float, lon: float) -> bool:
    """In the box around mainland France and Corsica that EPSG gives to Lambert-93."""
    return 41.15 <= lat <= 51.56 and -9.86 <= lon <= 10.38


def lambert93_of(lat: float, lon: float) -> tuple[float, float]:
    """(x, y) in EPSG:2154."""
    return _project(lat, lon, _lambert93())


def from_lambert93(x: float, y: float) -> tuple[float, float]:
    return unprojecting.lambert93(x, y)[::-1]


def lambert2_of(lat: float, lon: float) -> tuple[float, float]:
    """(x, y) in Lambert II étendu, EPSG:27572."""
    return _project(lat, lon, _lambert2())


def from_lambert2(x: float, y: float) -> tuple[float, float]:
    return unprojecting.lambert2(x, y)[::-1]


def _meridian(zone: int) -> int:
    return zone * 6 - 183


def _wrapped(lon: float) -> float:
    return (lon + 180) % 360 - 180


def _false_northing(north: bool) -> int:
    return 0 if north else 10_000_000


@cache
def _mercator() -> Any:
    from pygeodesy.ktm import KTransverseMercator

    return KTransverseMercator(k0=0.9996)


@cache
def _lambert93() -> Any:
    from pygeodesy.datums import Datums
    from pygeodesy.ellipsoidalKarney import LatLon
    from pygeodesy.lcc import Conic

    return Conic(LatLon(46.5, 3, datum=Datums.WGS84), 44, 49, E0=700_000, N0=6_600_000)


@cache
def _lambert2() -> Any:
    from pygeodesy.datums import Datum, Datums, Transform
    from pygeodesy.ellipsoidalKarney import LatLon
    from pygeodesy.lcc import Conic

    # PyGeodesy's own NTF shifts the wrong way, which puts every point 700 m off.
    ntf = Datum(Datums.NTF.ellipsoid, Transform(tx=168, ty=60, tz=-320))
    origin = LatLon(46.8, 2.33722917, datum=ntf)
    return Conic(origin, 45.8989188889, 47.6960144444, E0=600_000, N0=2_200_000)


def _project(lat: float, lon: float, conic: Any) -> tuple[float, float]:
    from pygeodesy.ellipsoidalKarney import LatLon
    from pygeodesy.lcc import toLcc

    point = toLcc(LatLon(lat, lon).toDatum(conic.datum), conic=conic)
    return float(point.easting), float(point.northing)
