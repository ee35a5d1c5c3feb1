"""Reading an MBTiles file: an SQLite database whose rows of tiles count from the south."""

import json
import math
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from fieldapp.language import _
from fieldapp.maps.basemaps import tiles
from fieldapp.maps.basemaps.tiles import Bounds, Survey, Unusable

MAGIC = b"SQLite format 3\0"
_ONE = """select cast(tile_data as blob) from tiles
    where zoom_level = ? and tile_column = ? and tile_row = ?"""
_LEVELS = """select zoom_level, count(*), min(tile_column), min(tile_row), max(tile_column),
    max(tile_row) from tiles group by zoom_level order by zoom_level"""


def read(path: Path, z: int, x: int, y: int) -> bytes | None:
    with _opened(path) as database:
        row = database.execute(_ONE, (z, x, 2**z - 1 - y)).fetchone()
    return row[0] if row else None


def survey(path: Path) -> Survey:
    _check_length(path)
    with _opened(path) as database:
        names = {name.lower() for (name,) in database.execute("select name from sqlite_master")}
        if "tiles" not in names:
            raise Unusable(_("it is a database with no table of tiles"))
        if database.execute("pragma quick_check(1)").fetchone() != ("ok",):
            raise Unusable(_("its index is damaged"))
        rows = database.execute("select name, value from metadata") if "metadata" in names else []
        metadata = dict(rows)
        levels = database.execute(_LEVELS).fetchall()
    if not levels:
        raise Unusable(_("it holds no tiles"))
    if not all(_is_level(*level) for level in levels):
        raise Unusable(_("its tiles are not on the usual Web Mercator grid"))
    with suppress(KeyError, TypeError, ValueError, RecursionError):
        metadata["vector_layers"] = json.loads(metadata["json"])["vector_layers"]
    bounds = _stated_bounds(metadata) or _extent(*levels[-1])
    sample = _sample(path, sum(level[1] for level in levels))
    return Survey(metadata, levels[0][0], levels[-1][0], bounds, sample)


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    address = f"{path.resolve().as_uri()}?mode=ro&immutable=1"
    # `tiles` may be a view, which may never end: the work allowed follows the file's size.
    allowed, done = 1000 + path.stat().st_size // 1000, count()
    try:
        with closing(sqlite3.connect(address, uri=True)) as database:
            database.text_factory = lambda text: text.decode(errors="replace")
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, tiles.TILE_LIMIT)
            database.set_progress_handler(lambda: next(done) > allowed, 5000)
            database.execute("pragma trusted_schema = off")
            yield database
    except sqlite3.Error as error:
        raise Unusable(_("its database cannot be read (%(cause)s)", cause=error)) from error


def _check_length(path: Path) -> None:
    with path.open("rb") as file:
        header, size = file.read(100), path.stat().st_size
    if len(header) < 100:
        raise Unusable(_("it is cut short, within its header"))
    page = int.from_bytes(header[16:18])
    needed = (65536 if page == 1 else page) * int.from_bytes(header[28:32])
    # The page count holds only if these two counters agree.
    if header[24:28] == header[92:96] and size < needed:
        raise Unusable(
            _("it is cut short, at %(size)s bytes out of %(needed)s", size=size, needed=needed)
        )


def _is_level(zoom: Any, _count: int, *edges: Any) -> bool:
    if not all(isinstance(number, int) for number in (zoom, *edges)):
        return False
    # Some tools write a margin of tiles around the world, so the edges may be outside it.
    return bool(0 <= zoom <= tiles.LAST_ZOOM and max(edges[:2]) < 2**zoom and min(edges[2:]) >= 0)


def _stated_bounds(metadata: dict[str, Any]) -> Bounds | None:
    try:
        west, south, east, north = map(float, str(metadata.get("bounds")).split(","))
    except ValueError:
        return None
    return (west, south, east, north) if tiles.on_earth((west, south, east, north)) else None


def _extent(zoom: int, _count: int, left: int, bottom: int, right: int, top: int) -> Bounds:
    west, south, east, north = (
        min(1, max(0, edge / 2**zoom)) * 2 - 1 for edge in (left, bottom, right + 1, top + 1)
    )
    south, north = (math.degrees(math.atan(math.sinh(math.pi * y))) for y in (south, north))
    return west * 180, south, east * 180, north


def _sample(path: Path, total: int) -> Iterator[bytes]:
    chosen = set(tiles.spread(range(total), tiles.SAMPLE))
    with _opened(path) as database:
        places = database.execute("select zoom_level, tile_column, tile_row from tiles")
        for index, place in enumerate(places):
            if index in chosen and (row := database.execute(_ONE, place).fetchone()):
                yield row[0] or b""
