"""What both file formats share: the content of one tile, and what a look at a file finds."""

import io
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from fieldapp.language import _

Bounds = tuple[float, float, float, float]
Item = TypeVar("Item")

LAST_ZOOM = 24
SAMPLE = 500  # tiles decoded when a file is added
TILE_LIMIT = 16 * 2**20
VECTOR = "application/vnd.mapbox-vector-tile"
_PICTURES = {
    "image/png": (0, b"\x89PNG"),
    "image/jpeg": (0, b"\xff\xd8\xff"),
    "image/webp": (8, b"WEBP"),
    "image/avif": (4, b"ftypavif"),
}


class Unusable(Exception):
    """Its argument is the cause, translated."""


@dataclass(frozen=True)
class Survey:
    metadata: dict[str, Any]
    min_zoom: int
    max_zoom: int
    bounds: Bounds
    sample: Iterator[bytes]  # tiles from all over the file, as stored


def spread(items: Sequence[Item], count: int) -> list[Item]:
    """At most `count` items, evenly spaced, with the first and the last."""
    if len(items) <= count:
        return list(items)
    return [items[step * (len(items) - 1) // (count - 1)] for step in range(count)]


def on_earth(bounds: Sequence[float]) -> bool:
    west, south, east, north = bounds
    return -180 <= west < east <= 180 and -90 <= south < north <= 90


def unpack(stored: bytes) -> bytes:
    if not stored.startswith((b"\x1f\x8b", b"\x78")):
        return stored
    unpacker = zlib.decompressobj(32 + zlib.MAX_WBITS)  # gzip or zlib
    try:
        content = unpacker.decompress(stored, TILE_LIMIT)
    except zlib.error as error:
        raise damaged() from error
    if len(content) == TILE_LIMIT:
        raise too_large()
    if not unpacker.eof:
        raise damaged()
    return content


def media_type(tile: bytes) -> str:
    found = (name for name, (at, mark) in _PICTURES.items() if tile.startswith(mark, at))
    return next(found, VECTOR)


def check_picture(tile: bytes) -> None:
    from PIL import Image

    try:
        with Image.open(io.BytesIO(tile)) as picture:
            if max(picture.size) > 4096:
                raise too_large()
            picture.load()
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise damaged() from error


def layer_names(tile: bytes) -> Iterator[str]:
    """In a vector tile, field 3 is a layer, and a layer's field 1 is its name."""
    for layer in _fields(tile, 3):
        yield next(_fields(layer, 1), b"").decode(errors="replace")


def damaged() -> Unusable:
    return Unusable(_("some of its tiles are damaged"))


def too_large() -> Unusable:
    return Unusable(_("a tile is over %(limit)s MB or 4096 pixels", limit=TILE_LIMIT // 2**20))


def _fields(message: bytes, wanted: int) -> Iterator[bytes]:
    from pmtiles.tile import read_varint

    stream = io.BytesIO(message)
    while stream.tell() < len(message):
        try:
            number, wire = divmod(read_varint(stream), 8)
            value = read_varint(stream)
        except EOFError as error:
            raise damaged() from error
        if not number or wire not in (0, 2) or (wire and stream.tell() + value > len(message)):
            raise damaged()
        if wire and (content := stream.read(value)) and number == wanted:
            yield content
