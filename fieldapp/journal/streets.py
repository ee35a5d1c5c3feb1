"""Address files as blobs, and the `streets` table that is derived from them.

A blob is gzipped JSON, a street to a line. The table has a row per street rather than per
address, which keeps a whole département small enough to scan.
"""

import gzip
import io
import json
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from fieldapp.doctrine.addresses import searchable
from fieldapp.journal.entry import canonical
from fieldapp.journal.state import State

House = tuple[str, float, float]  # number with its suffix, or "" for a place; latitude; longitude
_UNPACKED_LIMIT = 200 * 2**20
_MALFORMED = (OSError, EOFError, zlib.error, ValueError, TypeError, OverflowError, RecursionError)


class Street(NamedTuple):
    name: str
    postcode: str
    city: str


def pack(streets: Iterable[tuple[Street, list[House]]]) -> bytes:
    packed = io.BytesIO()
    with gzip.GzipFile(fileobj=packed, mode="wb", compresslevel=6, mtime=0) as file:
        for street, houses in streets:
            file.write(f"{canonical([*street, houses])}\n".encode())
    return packed.getvalue()


def refresh(state: State) -> None:
    """Index the files that stand and are here. An entry and its blob arrive in either order."""
    wanted = state.rows(
        "SELECT hash FROM address_files AS f JOIN blobs ON hash = f.content WHERE NOT withdrawn"
    )
    for (content,) in state.rows("SELECT DISTINCT content FROM address_files"):
        file = str(content)[:16]
        if (content,) not in wanted:
            state.replace_rows("streets", "file", file, ())
        elif not state.value("SELECT 1 FROM streets WHERE file = ?", [file]):
            state.replace_rows("streets", "file", file, _rows(state.blob(content) or b""))


def _rows(content: bytes) -> Iterator[tuple[object, ...]]:
    # A malformed blob from another tablet must not stop the entries that come with it.
    with suppress(*_MALFORMED), gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
        while line := file.readline(_UNPACKED_LIMIT - file.tell()):
            name, postcode, city, listed = json.loads(line)
            houses = [(str(number), float(lat), float(lon)) for number, lat, lon in listed]
            _numbers, lats, lons = zip(*houses, strict=True)
            words = searchable(" ".join((name, postcode, city)))
            box = min(lats), max(lats), min(lons), max(lons)
            yield name, postcode, city, words, *box, canonical(houses)
