"""Reading Mapbox Vector Tiles. The usual library needs compiled parts that Android lacks."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from fieldapp.maps.paper.viewport import Point

_SHAPES = {1: "Point", 2: "LineString", 3: "Polygon"}
_MOVE, _CLOSE = 1, 7
_FIXED_SIZES = {1: 8, 5: 4}


class Feature(NamedTuple):
    layer: str
    shape: str
    tags: dict[str, str]  # those whose value is text
    paths: list[list[Point]]  # from 0 to 1 across the tile


def features(tile: bytes) -> list[Feature]:
    """Raises ValueError if the tile is damaged."""
    try:
        return [each for number, layer in _fields(tile) if number == 3 for each in _layer(layer)]
    except (LookupError, TypeError, AttributeError, ArithmeticError) as error:
        raise ValueError("damaged vector tile") from error


def _layer(content: bytes) -> Iterator[Feature]:
    fields: dict[int, list[Any]] = {}
    for number, value in _fields(content):
        fields.setdefault(number, []).append(value)
    name, extent = fields[1][0].decode(), fields.get(5, [4096])[0]
    keys = [key.decode() for key in fields.get(3, ())]
    texts = [dict(_fields(each)).get(1, b"").decode(errors="replace") for each in fields.get(4, ())]
    for feature in (dict(_fields(each)) for each in fields.get(2, ())):
        pairs = _numbers(feature.get(2, b""))
        tags = {keys[k]: texts[v] for k, v in zip(pairs[::2], pairs[1::2], strict=True) if texts[v]}
        paths = _paths(_numbers(feature.get(4, b"")), extent)
        if paths and feature.get(3) in _SHAPES:
            yield Feature(name, _SHAPES[feature[3]], tags, paths)


def _paths(numbers: list[int], extent: int) -> list[list[Point]]:
    paths: list[list[Point]] = []
    x = y = at = 0
    while at < len(numbers):
        command, repeats = numbers[at] & 7, numbers[at] >> 3
        at += 1
        if command == _CLOSE:
            paths[-1].append(paths[-1][0])
            continue
        for _step in range(repeats):
            across, down = numbers[at], numbers[at + 1]
            x += (across >> 1) ^ -(across & 1)
            y += (down >> 1) ^ -(down & 1)
            at += 2
            if command == _MOVE:
                paths.append([])
            paths[-1].append((x / extent, y / extent))
    return paths


def _fields(message: bytes) -> Iterator[tuple[int, Any]]:
    """The numbered fields of a protocol buffer: whole numbers, or bytes."""
    at = 0
    while at < len(message):
        key, at = _number(message, at)
        if key & 7 == 0:
            value, at = _number(message, at)
            yield key >> 3, value
            continue
        size, at = _number(message, at) if key & 7 == 2 else (_FIXED_SIZES[key & 7], at)
        if at + size > len(message):
            raise IndexError(at + size)
        yield key >> 3, message[at : at + size]
        at += size


def _numbers(packed: bytes) -> list[int]:
    numbers, at = [], 0
    while at < len(packed):
        value, at = _number(packed, at)
        numbers.append(value)
    return numbers


def _number(content: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in range(0, 70, 7):
        byte = content[at]
        value |= (byte & 127) << shift
        at += 1
        if byte < 128:
            return value, at
    raise OverflowError(at)
