"""The header, metadata and directories of a remote PMTiles file."""

import gzip
import json
import zlib
from bisect import bisect_right
from collections.abc import Callable, Iterator
from typing import Any

from pmtiles import tile
from pmtiles.tile import Compression, Entry

from fieldapp.language import _
from fieldapp.maps.basemaps.fetch_area import WORLD, Box, Span
from fieldapp.maps.basemaps.fetch_remote import Remote, batches, changed, not_pmtiles
from fieldapp.refusal import Refusal

EDGES = ("min_lon_e7", "min_lat_e7", "max_lon_e7", "max_lat_e7")
HEAD = 16_384  # the format keeps the header and the root directory within these bytes
HEADER = 127
_PART_LIMIT = 16 * 2**20  # for one tile, directory or metadata
_DEPTH_LIMIT = 3
_ZOOM_LIMIT = 31


class Source:
    """`pulse` is called whenever bytes arrive, and may raise to stop."""

    def __init__(self, remote: Remote, pulse: Callable[[], object]) -> None:
        self.remote = remote
        self._pulse = pulse
        self._head = self._read(0, HEAD)
        self.header = _header(self._head)
        if self.header["tile_data_offset"] + self.header["tile_data_length"] > remote.size:
            raise _damaged()

    @property
    def box(self) -> Box:
        """Some writers leave the bounds at zero."""
        return Box(*(self.header[edge] / 1e7 for edge in EDGES)).within(WORLD) or WORLD

    def metadata(self) -> dict[str, Any]:
        if not self.header["metadata_length"]:
            return {}
        try:
            found = json.loads(self._unpacked(self._section("metadata")))
        except (ValueError, RecursionError):
            raise _damaged() from None
        return found if isinstance(found, dict) else {}

    def entries(self, wanted: list[Span]) -> list[Entry]:
        """The runs of tiles with these ids, in order. Offsets count from the start of the file."""
        found = self._walk(self._section("root"), (0, 2**64), wanted, 0)
        return sorted(found, key=lambda entry: entry.tile_id)

    def check_unchanged(self) -> None:
        """For servers that give no version of the file."""
        if self._read(0, HEAD) != self._head:
            raise changed()

    def _walk(self, packed: bytes, ids: Span, wanted: list[Span], depth: int) -> Iterator[Entry]:
        entries, leaves = self._directory(packed), {}
        ends = [*(entry.tile_id for entry in entries), ids[1]][1:]
        for entry, end in zip(entries, ends, strict=True):
            if not ids[0] <= entry.tile_id <= end - max(entry.run_length, 1):
                raise _damaged()
            if entry.run_length:
                for first, last in _common(wanted, entry.tile_id, entry.tile_id + entry.run_length):
                    start, _end = self._place("tile_data", entry.offset, entry.length)
                    yield Entry(first, start, entry.length, last - first)
            elif any(_common(wanted, entry.tile_id, end)):
                place = self._place("leaf_directory", entry.offset, entry.length)
                if place in leaves or depth == _DEPTH_LIMIT:
                    raise _damaged()
                leaves[place] = entry.tile_id, end
        for batch in batches(leaves):
            content = self._read(batch.start, batch.end)
            for start, end in batch.pieces:
                leaf = content[start - batch.start : end - batch.start]
                yield from self._walk(leaf, leaves[start, end], wanted, depth + 1)

    def _directory(self, packed: bytes) -> list[Entry]:
        # The library reads only gzip, and would unpack any amount of it.
        try:
            return list(tile.deserialize_directory(gzip.compress(self._unpacked(packed), 0)))
        except EOFError:
            raise _damaged() from None

    def _unpacked(self, packed: bytes) -> bytes:
        if self.header["internal_compression"] == Compression.NONE:
            return packed
        stream = zlib.decompressobj(16 + zlib.MAX_WBITS)
        try:
            content = stream.decompress(packed, _PART_LIMIT)
        except zlib.error:
            raise _damaged() from None
        if not stream.eof:
            raise _damaged()
        return content

    def _section(self, name: str) -> bytes:
        start, end = self._place(name, 0, self.header[f"{name}_length"])
        return self._head[start:end] if end <= len(self._head) else self._read(start, end)

    def _place(self, section: str, offset: int, length: int) -> Span:
        first = self.header[f"{section}_offset"]
        last = min(first + self.header[f"{section}_length"], self.remote.size)
        if offset < 0 or not 0 < length <= _PART_LIMIT or first + offset + length > last:
            raise _damaged()
        return first + offset, first + offset + length

    def _read(self, start: int, end: int) -> bytes:
        return self.remote.read(start, end, lambda count: self._pulse())


def _common(spans: list[Span], start: int, end: int) -> Iterator[Span]:
    index = bisect_right(spans, start, key=lambda span: span[1])
    while index < len(spans) and spans[index][0] < end:
        yield max(start, spans[index][0]), min(end, spans[index][1])
        index += 1


def _header(head: bytes) -> dict[str, Any]:
    if head.startswith(b"PM\x02\x00") or (head.startswith(b"PMTiles") and head[7:8] != b"\x03"):
        raise Refusal(_("Only version 3 of PMTiles can be read, and this is another."), "url")
    if not head.startswith(b"PMTiles"):
        raise not_pmtiles()
    try:
        header = dict[str, Any](tile.deserialize_header(head[:HEADER]))
    except (ValueError, IndexError):
        raise _damaged() from None
    if not header["min_zoom"] <= header["max_zoom"] <= _ZOOM_LIMIT:
        raise _damaged()
    compressions = {header["internal_compression"], header["tile_compression"]}
    if compressions & {Compression.BROTLI, Compression.ZSTD}:
        raise Refusal(_("This file uses Brotli or Zstandard. Only gzip can be read."), "url")
    if header["tile_type"].name == "MLT":
        raise Refusal(_("This file holds MapLibre tiles (MLT), which cannot be shown."), "url")
    return header


def _damaged() -> Refusal:
    return Refusal(_("The PMTiles file on the server is damaged or incomplete."), "url")
