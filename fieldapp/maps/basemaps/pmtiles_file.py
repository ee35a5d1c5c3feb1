"""Reading a PMTiles file: a header, a tree of directories, then the tiles."""

import json
import zlib
from collections.abc import Iterator
from functools import lru_cache
from gzip import compress
from pathlib import Path
from typing import Any

from pmtiles.tile import Entry, deserialize_directory, deserialize_header, find_tile, zxy_to_tileid

from fieldapp.language import _
from fieldapp.maps.basemaps import tiles
from fieldapp.maps.basemaps.tiles import Survey, Unusable

MAGIC = b"PMTiles"
_HEADER_SIZE = 127
_DEPTH = 4
_SECTIONS = ("root", "metadata", "leaf_directory", "tile_data")
_BAD_INDEX = (Unusable, EOFError, OSError, ValueError, zlib.error)


def read(path: Path, z: int, x: int, y: int) -> bytes | None:
    header, wanted = _header(path), zxy_to_tileid(z, x, y)
    entries = _directory(path, header, None)
    for _level in range(_DEPTH):
        entry = find_tile(entries, wanted)
        if entry is None:
            return None
        if entry.run_length:
            return _part(path, header, "tile_data", entry)
        entries = _directory(path, header, entry)
    raise _bad_index()


def survey(path: Path) -> Survey:
    header, size = _header(path), path.stat().st_size
    needed = max(header[f"{name}_offset"] + header[f"{name}_length"] for name in _SECTIONS)
    if size < needed:
        raise Unusable(
            _("it is cut short, at %(size)s bytes out of %(needed)s", size=size, needed=needed)
        )
    for packing in (header["internal_compression"].name, header["tile_compression"].name):
        if packing in ("BROTLI", "ZSTD"):
            raise Unusable(_("it is compressed with %(name)s, not gzip", name=packing.title()))
    if header["tile_type"].name == "MLT":
        raise Unusable(_("its tiles are in the MLT format, not MVT"))
    west, south, east, north = (
        header[f"{edge}_e7"] / 1e7 for edge in ("min_lon", "min_lat", "max_lon", "max_lat")
    )
    bounds = (west, south, east, north)
    return Survey(
        _metadata(path, header),
        header["min_zoom"],
        header["max_zoom"],
        bounds if tiles.on_earth(bounds) else (-180, -85, 180, 85),
        _sample(path, header, None, tiles.SAMPLE, _DEPTH),
    )


def _header(path: Path) -> dict[str, Any]:
    with path.open("rb") as file:
        start = file.read(_HEADER_SIZE)
    if len(start) < _HEADER_SIZE:
        raise Unusable(_("it is cut short, within its header"))
    if start[7] != 3:
        raise Unusable(_("it is not in version 3 of PMTiles; “pmtiles convert” updates it"))
    try:
        return dict(deserialize_header(start))
    except ValueError as error:
        raise _bad_index() from error


def _part(path: Path, header: dict[str, Any], section: str, entry: Entry | None = None) -> bytes:
    whole = header[f"{section}_length"]
    offset, length = (entry.offset, entry.length) if entry else (0, whole)
    if offset < 0 or offset + length > whole:
        raise _bad_index()
    if length > tiles.TILE_LIMIT:
        raise tiles.too_large() if section == "tile_data" else _bad_index()
    with path.open("rb") as file:
        file.seek(header[f"{section}_offset"] + offset)
        return file.read(length)


def _directory(path: Path, header: dict[str, Any], leaf: Entry | None) -> list[Entry]:
    stored = _part(path, header, "leaf_directory" if leaf else "root", leaf)
    try:
        return _entries(stored, header["internal_compression"].name == "NONE")
    except _BAD_INDEX as error:
        raise _bad_index() from error


@lru_cache(maxsize=8)
def _entries(stored: bytes, plain: bool) -> list[Entry]:
    # The library takes only gzip, and sets no limit on what it unpacks.
    return list(deserialize_directory(compress(stored if plain else tiles.unpack(stored), 0)))


def _metadata(path: Path, header: dict[str, Any]) -> dict[str, Any]:
    try:
        found = json.loads(tiles.unpack(_part(path, header, "metadata")) or b"{}")
    except (Unusable, ValueError, RecursionError) as error:
        raise Unusable(_("its description is damaged")) from error
    return found if isinstance(found, dict) else {}


def _sample(
    path: Path, header: dict[str, Any], leaf: Entry | None, count: int, depth: int
) -> Iterator[bytes]:
    if not depth:
        raise _bad_index()
    entries = _directory(path, header, leaf)
    has_leaves = any(not entry.run_length for entry in entries)
    chosen = tiles.spread(entries, min(count, 25) if has_leaves else count)
    for entry in chosen:
        if entry.run_length:
            yield _part(path, header, "tile_data", entry)
        else:
            yield from _sample(path, header, entry, max(2, count // len(chosen)), depth - 1)


def _bad_index() -> Unusable:
    return Unusable(_("its index is damaged"))
