"""Geometries in well-known text, as GIS programs write them in a cell."""

import re
from collections.abc import Callable
from typing import Any

from fieldapp.doctrine.geometry import TYPES, Geometry
from fieldapp.exchange.features import DEPTH_LIMIT
from fieldapp.language import _
from fieldapp.refusal import Refusal

_KINDS = {kind.upper(): kind for kind in TYPES}
_START = re.compile(
    rf"(?:SRID=([0-9]{{1,6}}); ?)?(?=(?:{'|'.join(_KINDS)}) ?Z?M?\s*(?:\(|EMPTY))", re.IGNORECASE
)
_TAG = re.compile(rf"({'|'.join(_KINDS)}) ?(Z?)M?\s*(EMPTY)?")
_NUMBER = re.compile(r"[-+]?[0-9]{1,20}(?:\.[0-9]*)?(?:E[-+]?[0-9]{1,2})?")


def is_wkt(text: str) -> bool:
    return bool(_START.match(text))


def read(text: str) -> tuple[Geometry | None, str | None]:
    """The geometry, in the text's own coordinates, and the system that the text declares."""
    start = _START.match(text)
    if not start:
        raise _malformed()
    parts = (part.strip() for part in re.split("([(),])", text[start.end() :].upper()))
    tokens = [part for part in parts if part][::-1]
    try:
        shape = _geometry(tokens, DEPTH_LIMIT)
    except IndexError:
        raise _malformed() from None
    if tokens:
        raise _malformed()
    return shape, start[1] and f"EPSG:{start[1]}"


def _geometry(tokens: list[str], room: int) -> Geometry | None:
    tag = _TAG.fullmatch(tokens.pop())
    if not tag or not room:
        raise _malformed()
    if tag[3]:
        return None
    kind = _KINDS[tag[1]]
    if kind == "GeometryCollection":
        members = _listed(tokens, lambda: _geometry(tokens, room - 1))
        return {"type": kind, "geometries": [each for each in members if each]}
    depth = {"Polygon": 2, "MultiLineString": 2, "MultiPolygon": 3}.get(kind, 1)
    found = _nested(tokens, depth, 3 if tag[2] else 2)
    if kind == "Point" and len(found) > 1:
        raise _malformed()
    return {"type": kind, "coordinates": found[0] if kind == "Point" else found}


def _nested(tokens: list[str], depth: int, axes: int) -> Any:
    if depth:
        return _listed(tokens, lambda: _nested(tokens, depth - 1, axes))
    bracketed = tokens[-1] == "(" and tokens.pop()  # a MULTIPOINT is written either way
    numbers = tokens.pop().split()
    if bracketed and tokens.pop() != ")":
        raise _malformed()
    if not 2 <= len(numbers) <= 4 or not all(map(_NUMBER.fullmatch, numbers)):
        raise _malformed()
    return [float(number) for number in numbers[:axes]]


def _listed(tokens: list[str], item: Callable[[], Any]) -> list[Any]:
    if tokens.pop() != "(":
        raise _malformed()
    items = [item()]
    while (mark := tokens.pop()) == ",":
        items.append(item())
    if mark != ")":
        raise _malformed()
    return items


def _malformed() -> Refusal:
    return Refusal(_("This is not a whole WKT geometry, such as POINT (3.9309 43.6130)."))
