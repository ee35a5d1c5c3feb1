"""From projected metres to (longitude, latitude), in closed form.

PyGeodesy gives the same answers, but takes minutes over a layer's million vertices.
"""

import cmath
from collections.abc import Callable
from math import asin, atan, atan2, cos, cosh, degrees, hypot, log, radians, sin, sinh, sqrt

Inverse = Callable[[float, float], tuple[float, float]]
_A, _E2 = 6378137.0, 0.00669438002290  # GRS 80; WGS 84 differs by a tenth of a millimetre
_CLARKE_A, _CLARKE_E2 = 6378249.2, 0.00680348764630  # Clarke 1880 (IGN)
_N = (1 - sqrt(1 - _E2)) / (1 + sqrt(1 - _E2))
_UTM_RADIUS = 0.9996 * _A / (1 + _N) * (1 + _N**2 / 4 + _N**4 / 64)
_KRUGER = (_N / 2 - 2 * _N**2 / 3 + 37 * _N**3 / 96, _N**2 / 48 + _N**3 / 15, 17 * _N**3 / 480)


def web_mercator(x: float, y: float) -> tuple[float, float]:
    return degrees(x / _A), degrees(atan(sinh(y / _A)))


def utm(zone: int, north: bool) -> Inverse:
    meridian, false_northing = zone * 6 - 183, 0 if north else 10_000_000
    first, second, third = _KRUGER

    def inverse(x: float, y: float) -> tuple[float, float]:
        z = complex(y - false_northing, x - 500_000) / _UTM_RADIUS
        z -= first * cmath.sin(2 * z) + second * cmath.sin(4 * z) + third * cmath.sin(6 * z)
        lon = meridian + degrees(atan2(sinh(z.imag), cos(z.real)))
        lat = _geodetic(asin(sin(z.real) / cosh(z.imag)), _E2)
        return (lon + 180) % 360 - 180, degrees(lat)

    return inverse


def lambert93(x: float, y: float) -> tuple[float, float]:
    # The cones' constants are those that IGN publishes.
    turn, lat = _cone(x - 700_000, 12655612.0499 - y, 0.7256077650532670, 11754255.4261, _E2)
    return 3 + degrees(turn), degrees(lat)


def lambert2(x: float, y: float) -> tuple[float, float]:
    turn, lat = _cone(x - 600_000, 8199695.768 - y, 0.7289686274, 11745793.39, _CLARKE_E2)
    return _from_ntf(radians(2.33722917) + turn, lat)


def _cone(east: float, south: float, n: float, c: float, e2: float) -> tuple[float, float]:
    conformal = atan(sinh(-log(hypot(east, south) / c) / n))
    return atan2(east, south) / n, _geodetic(conformal, e2)


def _geodetic(conformal: float, e2: float) -> float:
    return conformal + e2 * (
        (1 / 2 + e2 * (5 / 24 + e2 / 12)) * sin(2 * conformal)
        + e2 * (7 / 48 + e2 * 29 / 240) * sin(4 * conformal)
        + e2 * e2 * 7 / 120 * sin(6 * conformal)
    )


def _from_ntf(lon: float, lat: float) -> tuple[float, float]:
    """IGN's standard shift of the Earth's centre, good to about two metres."""
    normal = _CLARKE_A / sqrt(1 - _CLARKE_E2 * sin(lat) ** 2)
    x = normal * cos(lat) * cos(lon) - 168
    y = normal * cos(lat) * sin(lon) - 60
    z = normal * (1 - _CLARKE_E2) * sin(lat) + 320
    sine = sin(atan2(z, hypot(x, y) * (1 - _E2)))
    lat = atan2(z + _E2 * _A * sine / sqrt(1 - _E2 * sine**2), hypot(x, y))
    return degrees(atan2(y, x)), degrees(lat)
