"""Reading GeoJSON."""

import json
import re
import sys
from typing import Any

from fieldapp.doctrine import geometry
from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange import gathering, projection
from fieldapp.exchange.decoding import decode
from fieldapp.exchange.features import (
    DEPTH_LIMIT,
    FEATURE_LIMIT,
    VERTEX_LIMIT,
    Feature,
    Hints,
    Reading,
)
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

_OPENING = re.compile(rb'\{|\[\s*[\[\]{"0-9]')
_COMMENTS = re.compile(rb"(?:(?://|#)[^\r\n]*+\s*+|/\*.*?\*/\s*+)++", re.DOTALL)
_VERTEX = re.compile(r"\[\s*+[-0-9]")


def claims(content: bytes, filename: str) -> bool:
    start = _start(content)
    comments = _COMMENTS.match(start)
    return bool(_OPENING.match(start, comments.end() if comments else 0))


def _start(content: bytes) -> bytes:
    return content[:4096].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")


def read(content: bytes, filename: str = "", hints: Hints = Hints()) -> Reading:  # noqa: B008
    if _COMMENTS.match(_start(content)):
        raise Refusal(_("GeoJSON allows no comments. Delete what comes before the first “{”."))
    text, remarks = decode(content)
    # Counted in the text, so that too large a file is refused before it fills the memory.
    if sum(1 for _vertex in _VERTEX.finditer(text)) > VERTEX_LIMIT:
        raise Refusal(_("A file may hold at most %(limit)s vertices.", limit=VERTEX_LIMIT))
    document = _parse(text)
    members = _members(document)
    if len(members) > FEATURE_LIMIT:
        raise Refusal(_("A file may hold at most %(limit)s features.", limit=FEATURE_LIMIT))
    features = []
    for number, member in enumerate(members, 1):
        with gathering.numbered(number):
            features.append(_feature(number, member))
    features = gathering.placed(features, hints.crs or _one_crs(document, members), remarks)
    credit = document.get("attribution")
    return Reading(features, remarks, clean(credit) if isinstance(credit, str) else None)


def _parse(text: str) -> Any:
    text = text.rstrip("\x1a\x00 \t\r\n")  # old Windows tools end a file with Ctrl-Z
    if not text:
        raise Refusal(_("The file is empty."))
    if not text.lstrip().startswith(("{", "[")):
        raise _not_geojson()
    try:
        return json.loads(text, object_pairs_hook=_object, strict=False)
    except json.JSONDecodeError as error:
        raise Refusal(
            _(
                "The file is not valid JSON at line %(line)s, column %(column)s."
                " It may be cut short or badly edited.",
                line=error.lineno,
                column=error.colno,
            )
        ) from error
    except RecursionError:
        raise _too_deep() from None
    except ValueError:  # an integer of thousands of digits
        raise _not_finite() from None


def _object(pairs: list[tuple[str, Any]]) -> Values:
    found: Values = {}
    for key, value in pairs:
        if found.setdefault(clean(key), value) is not value and found[clean(key)] != value:
            raise Refusal(
                _("“%(key)s” is given twice, with different values.", key=shortened(clean(key)))
            )
    return found


def _members(document: Any) -> list[Any]:
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "FeatureCollection" and isinstance(document.get("features"), list):
        return list(document["features"])
    if kind == "Feature":
        return [document]
    if kind in geometry.TYPES:
        return [{"type": "Feature", "geometry": document}]
    raise _not_geojson()


def _feature(number: int, member: Any) -> Feature:
    member = _sound(member, DEPTH_LIMIT)
    kind = member.get("type") if isinstance(member, dict) else None
    if kind != "Feature":
        raise Refusal(
            _("Its type must be “Feature”, not “%(text)s”.", text=shortened(str(kind or "")))
        )
    properties = member.get("properties") or {}
    if not isinstance(properties, dict):
        raise Refusal(_("Its properties are not names with values."))
    shape = member.get("geometry")
    own_id = None if member.get("id") is None else str(member["id"])
    layer = member["layer"] if isinstance(member.get("layer"), str) else None
    return Feature(number, shape, properties, own_id, layer)


def _sound(value: Any, room: int) -> Any:
    """The value with its text cleaned, if its numbers are finite and it is not too deep."""
    if isinstance(value, int | float):
        if not abs(value) <= sys.float_info.max:
            raise _not_finite()
        return value
    if isinstance(value, str):
        return clean(value)
    if value is None:
        return None
    if not room:
        raise _too_deep()
    if isinstance(value, list):
        return [_sound(each, room - 1) for each in value]
    return {key: _sound(each, room - 1) for key, each in value.items()}


def _crs(holder: Any) -> str | None:
    name = _sound(holder.get("crs"), DEPTH_LIMIT) if isinstance(holder, dict) else None
    if isinstance(name, dict) and isinstance(details := name.get("properties"), dict):
        name = details.get("name") or details.get("code") or name
    return str(name) if name else None


def _one_crs(document: Values, members: list[Values]) -> str | None:
    """Old files may name it on the collection, on each feature or on each geometry."""
    holders = [document, *members, *(each.get("geometry") for each in members)]
    names = {projection.crs_of(name): name for name in dict.fromkeys(map(_crs, holders)) if name}
    if len({crs.name for crs in names}) > 1:
        raise Refusal(_("The file mixes coordinate systems. Export it again in a single one."))
    return next(iter(names.values()), None)


def _not_geojson() -> Refusal:
    return Refusal(_("The file is not GeoJSON: a FeatureCollection or a Feature is expected."))


def _too_deep() -> Refusal:
    return Refusal(_("Values may be nested at most %(limit)s deep.", limit=DEPTH_LIMIT))


def _not_finite() -> Refusal:
    return Refusal(_("A number is NaN, infinite or too large."))
