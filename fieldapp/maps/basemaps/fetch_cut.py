"""Choosing the tiles of an area in a remote PMTiles file, and copying them into a new one."""

from collections.abc import Callable
from typing import BinaryIO

from pmtiles.tile import Entry, tileid_to_zxy
from pmtiles.writer import finalize_header

from fieldapp.language import _
from fieldapp.maps.basemaps.fetch_area import Box, Span, tile_count, tile_ids
from fieldapp.maps.basemaps.fetch_remote import batches
from fieldapp.maps.basemaps.fetch_source import EDGES, Source
from fieldapp.refusal import Refusal

TILE_LIMIT = 250_000
SIZE_LIMIT = 2 * 10**9
Progress = Callable[[int, int], object]  # told the bytes done and their total; may raise to stop


class Cut:
    """Making one reads the directories only. It knows its exact size before any tile is read."""

    def __init__(self, source: Source, asked: Box, max_zoom: int | None) -> None:
        self._source = source
        self.box = _covered(source, asked)
        zooms = _zooms(source, self.box, max_zoom)
        entries = source.entries([span for zoom in zooms for span in tile_ids(self.box, zoom)])
        if not entries:
            raise Refusal(_("The file has no tile in this area."))
        self.max_zoom: int = tileid_to_zxy(entries[-1].tile_id)[0]
        self.tiles: int = sum(entry.run_length for entry in entries)
        self._offsets: dict[Span, int] = {}  # for each content, its place among the new tiles
        length = 0
        for entry in entries:
            content = (entry.offset, entry.offset + entry.length)
            if content not in self._offsets:
                self._offsets[content] = length
                length += entry.length
            entry.offset = self._offsets[content]
        self._batches = batches(self._offsets)
        self.transfer = sum(batch.end - batch.start for batch in self._batches)
        if max(length, self.transfer) > SIZE_LIMIT:
            raise Refusal(
                _(
                    "This area takes %(size)s MB, and the limit is %(limit)s MB."
                    " Choose a smaller area or a lower maximum zoom.",
                    size=-(-max(length, self.transfer) // 10**6),
                    limit=SIZE_LIMIT // 10**6,
                )
            )
        self._front = self._directories(entries, length)
        self.size = len(self._front) + length

    def write(self, file: BinaryIO, progress: Progress) -> None:
        file.write(self._front)
        done = 0

        def received(count: int) -> None:
            progress(done + count, self.transfer)

        for batch in self._batches:
            content = self._source.remote.read(batch.start, batch.end, received)
            for start, end in batch.pieces:
                file.seek(len(self._front) + self._offsets[start, end])
                file.write(content[start - batch.start : end - batch.start])
            done += len(content)
        self._source.check_unchanged()

    def _directories(self, entries: list[Entry], length: int) -> bytes:
        """All that comes before the tiles."""
        (lat, lon), header = self.box.centre, self._source.header.copy()
        header |= {edge: round(value * 1e7) for edge, value in zip(EDGES, self.box, strict=True)}
        header |= {"center_lat_e7": round(lat * 1e7), "center_lon_e7": round(lon * 1e7)}
        stale = ("bounds", "center", "minzoom", "maxzoom", "antimeridian_adjusted_bounds")
        metadata = {k: v for k, v in self._source.metadata().items() if k not in stale}
        header["center_zoom"] = self.max_zoom
        contents = len(self._offsets)
        return b"".join(
            finalize_header(  # type: ignore[no-untyped-call]
                header, self.tiles, entries, contents, metadata, True, length
            )
        )


def _covered(source: Source, asked: Box) -> Box:
    if box := asked.within(source.box):
        return box
    raise Refusal(
        _("This area is outside the file, which covers %(box)s (W,S,E,N).", box=source.box)
    )


def _zooms(source: Source, box: Box, max_zoom: int | None) -> range:
    first, last = source.header["min_zoom"], source.header["max_zoom"]
    zooms = range(first, (last if max_zoom is None else min(last, max_zoom)) + 1)
    if not zooms:
        raise Refusal(_("The file starts at zoom %(zoom)s.", zoom=first), "max_zoom")
    count = 0
    for zoom in zooms:
        count += tile_count(box, zoom)
        if count > TILE_LIMIT:
            message = _("This area is past the limit of %(limit)s tiles.", limit=TILE_LIMIT)
            advice = _("Choose a smaller area, or a maximum zoom of %(zoom)s.", zoom=zoom - 1)
            raise Refusal(f"{message} {advice}" if zoom > first else message)
    return zooms
