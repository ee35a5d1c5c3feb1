"""Which EPSG system a well-known text describes. Its numbers decide: names vary by program."""

import re

_ROOT = re.compile(r'\s*[A-Z_]+\s*[\[(]\s*"([^"]*)"', re.IGNORECASE)
_NUMBER = r"\s*,\s*(-?\d+(?:\.\d*)?(?:e[-+]?\d+)?)"
_PARAMETER = re.compile(r'parameter\s*\[\s*"([^"]{1,80})"' + _NUMBER)
_UNIT = re.compile(r'unit\s*\[\s*"[^"]{0,80}"' + _NUMBER)
_ELLIPSOID = re.compile(r'(?:spheroid|ellipsoid)\s*\[\s*"[^"]{0,80}"' + _NUMBER)
_PRIME = re.compile(r'primem\s*\[\s*"[^"]{0,80}"' + _NUMBER)
_DATUM = re.compile(r'(?:datum|ensemble)\s*\[\s*"([^"]{1,200})"')
_METHOD = re.compile(r'(?:projection|method)\s*\[\s*"([^"]{1,80})"')
# Sharing GRS 80 is not enough: the Greek datum, for one, is 300 m from WGS 84.
_NEAR_WGS84 = re.compile(
    r"wgs(19)?84|worldgeodeticsystem1984|etr[sf]|europeanterrestrial|reseaugeodesique"
    r"|^d?(rgf|rgr|rgaf|rgm|rgspm|rraf)|antillesfrancaises|nad(19)?83|northamerican(datum)?1983"
)


def name(text: str) -> str | None:
    root = _ROOT.match(text)
    return root[1] if root else None


def code(text: str) -> int | None:
    """The code of the system, or of one that is equivalent."""
    text = re.split(r"vert_?c(?:s|rs)\s*\[", text.lower())[0]
    ellipsoid, datum, method = (_first(each, text) for each in (_ELLIPSOID, _DATUM, _METHOD))
    prime = float(_first(_PRIME, text) or 0)
    modern = bool(_NEAR_WGS84.search(_letters(datum))) and not prime
    unit = float((_UNIT.findall(text) or [0])[-1])
    if not method:
        in_degrees = any(abs(float(each) - 0.01745329) < 1e-7 for each in _UNIT.findall(text))
        return 4326 if modern and in_degrees and "geog" in text else None
    if unit != 1:
        return None
    values = {_letters(key): float(value) for key, value in _PARAMETER.findall(text)}
    origin = (
        _among(values, "falseeasting", "eastingatfalseorigin"),
        _among(values, "falsenorthing", "northingatfalseorigin"),
    )
    meridian = _among(values, "centralmeridian", "longitudeof")
    method = _letters(method)
    if "lambertcon" in method:
        if ellipsoid.startswith("6378249.2") and origin == (600_000, 2_200_000):
            return 27572
        parallels = {value for key, value in values.items() if "parallel" in key}
        lambert93 = (origin, meridian, parallels) == ((700_000, 6_600_000), 3, {44, 49})
        return 2154 if modern and lambert93 else None
    if method in ("transversemercator", "gausskruger"):
        return _utm(values, origin, meridian) if modern else None
    spherical = re.search(r"pseudo.mercator|mercator.auxiliary.sphere|web.mercator", text)
    return 3857 if modern and spherical and not any((*origin, meridian)) else None


def _utm(values: dict[str, float], origin: tuple[float, float], meridian: float) -> int | None:
    zone, rest = divmod(meridian + 183, 6)
    series = {(500_000.0, 0.0): 32600, (500_000.0, 10_000_000.0): 32700}.get(origin)
    standard = _among(values, "scalefactor") == 0.9996 and not _among(values, "latitudeof")
    return series + int(zone) if series and standard and not rest and 1 <= zone <= 60 else None


def _among(values: dict[str, float], *starts: str) -> float:
    return next((value for key, value in values.items() if key.startswith(starts)), 0)


def _first(pattern: re.Pattern[str], text: str) -> str:
    found = pattern.search(text)
    return found[1] if found else ""


def _letters(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text)
