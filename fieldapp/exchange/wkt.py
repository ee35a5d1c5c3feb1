"""Geometries written as well-known text, such as POINT (3.93 43.61)."""

import json
import re
from typing import Any

from fieldapp.doctrine.geometry import TYPES, Geometry
from fieldapp.language import _
from fieldapp.refusal import Refusal

_KINDS = {kind.upper(): kind for kind in TYPES}
_HEAD = re.compile(
    rf"\s*(?:SRID=([0-9]{{1,6}});\s*)?({'|'.join(_KINDS)}) ?(ZM|Z|M)?\s*(?=\(|EMPTY)", re.IGNORECASE
)
_VERTEX = re.compile(r"[^\s(),][^(),]*")


def is_wkt(text: str) -> bool:
    return bool(_HEAD.match(text))


def read(text: str) -> tuple[Geometry | None, str | None]:
    """The geometry, without heights, and the coordinate system that it declares."""
    head = _HEAD.match(text)
    try:
        if not head:
            raise ValueError(text)
        declared = f"EPSG:{head[1]}" if head[1] and int(head[1]) else None
        return _shape(_KINDS[head[2].upper()], text[head.end() :].strip()), declared
    except (ValueError, TypeError, LookupError, RecursionError):
        raise Refusal(_("It is not a point, a line or a polygon in well-known text.")) from None


def _shape(kind: str, body: str) -> Geometry | None:
    if body.upper() == "EMPTY":
        return None
    if kind == "MultiPoint":
        body = "(" + body.replace("(", "").replace(")", "") + ")"
    nested = json.loads(_VERTEX.sub(_vertex, body).replace("(", "[").replace(")", "]"))
    _check(nested, {"Polygon": 2, "MultiLineString": 2, "MultiPolygon": 3}.get(kind, 1))
    if kind == "Point":
        (nested,) = nested
    return {"type": kind, "coordinates": nested}


def _vertex(found: re.Match[str]) -> str:
    x, y, *_rest = map(float, found[0].split())
    return json.dumps([x, y], allow_nan=False)


def _check(value: Any, depth: int) -> None:
    if not value or isinstance(value[0], list) != bool(depth):
        raise ValueError(value)
    for each in value if depth else ():
        _check(each, depth - 1)
