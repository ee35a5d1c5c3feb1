"""Reading a Shapefile out of the ZIP that holds its parts."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

from fieldapp.doctrine.text import shortened
from fieldapp.exchange import dbase, gathering, rings
from fieldapp.exchange.archives import Archive
from fieldapp.exchange.features import Feature, Hints, Reading
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

_SIGNATURE = b"\x00\x00\x27\x0a"
_POINT, _LINE, _POLYGON, _POINTS, _PATCHES = 1, 3, 5, 8, 31  # with Z, add 10; with M, 20


def claims(content: bytes, filename: str) -> bool:
    return content.startswith(_SIGNATURE)


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    raise Refusal(
        _("A Shapefile is several files. Put its .shp, .shx, .dbf, .prj and .cpg in one ZIP.")
    )


def read_member(archive: Archive, name: str, hints: Hints) -> Reading:
    def part(suffix: str) -> bytes:
        found = archive.find(name[:-3] + suffix)
        return archive.read(found) if found else b""

    budget, remarks = gathering.Budget(), list[str]()
    with _undamaged(name):
        shapes = _shapes(archive.read(name), part("shx"), budget)
    rows: list[Values | None] = [{} for _shape in shapes]
    if dbf := part("dbf"):
        with _undamaged(name[:-3] + "dbf"):
            rows = dbase.rows(dbf, part("cpg"), budget, remarks)
    else:
        remarks.append(_("The .dbf file is missing: the features have no names or attributes."))
    features = _paired(shapes, rows, remarks)
    crs = hints.crs or part("prj")[:20_000].decode("utf-8-sig", "replace").strip()
    features = gathering.placed(features, crs, remarks)
    if not crs:
        remarks.append(_("The .prj file is missing. Check the positions on the map."))
    return Reading(features, remarks)


def _paired(
    shapes: list[Values | None], rows: list[Values | None], remarks: list[str]
) -> list[Feature]:
    if len(shapes) != len(rows):
        raise Refusal(
            _(
                "The .shp file has %(shapes)s features and the .dbf file %(rows)s."
                " Export the layer again.",
                shapes=len(shapes),
                rows=len(rows),
            )
        )
    if deleted := rows.count(None):
        remarks.append(_("Marked as deleted in the file, and left out: %(num)s.", num=deleted))
    pairs = enumerate(zip(shapes, rows, strict=True), 1)
    return [Feature(number, shape, row) for number, (shape, row) in pairs if row is not None]


def _shapes(shp: bytes, shx: bytes, budget: gathering.Budget) -> list[Values | None]:
    """Read here rather than by pyshp, so that counts are checked before anything is built."""
    if not shp.startswith(_SIGNATURE) or len(shp) < struct.unpack_from(">I", shp, 24)[0] * 2:
        raise ValueError("cut short")
    records = list(_records(shp, shx, budget))
    for record in records:
        budget.vertices(_count(record))
    sorter, shapes = rings.Sorter(), []
    for number, record in enumerate(records, 1):
        with gathering.numbered(number):
            shapes.append(_shape(record, sorter))
    return shapes


def _records(shp: bytes, shx: bytes, budget: gathering.Budget) -> Iterator[memoryview]:
    """By the index if there is one: editing in place leaves dead records in the .shp."""
    index, whole = io.BytesIO(shx[100:]), memoryview(shp)
    start, end, count = 100, struct.unpack_from(">I", shp, 24)[0] * 2, 0
    while entry := (index.read(8) if shx else start < end):
        if isinstance(entry, bytes):
            start = struct.unpack(">II", entry)[0] * 2
        budget.features(count := count + 1)
        size = struct.unpack_from(">I", shp, start + 4)[0] * 2
        yield whole[start + 8 : start + 8 + size]
        start += 8 + size


def _kind(record: memoryview) -> int:
    (code,) = struct.unpack_from("<I", record)
    if code == _PATCHES:
        raise Refusal(_("3D surfaces and curves cannot be read. Export the layer as polygons."))
    if code and (code > 28 or code % 10 not in (_POINT, _LINE, _POLYGON, _POINTS)):
        raise ValueError(code)
    return int(code % 10)


def _count(record: memoryview) -> int:
    offset = {_POINTS: 36, _LINE: 40, _POLYGON: 40}.get(_kind(record))
    return int(struct.unpack_from("<I", record, offset)[0]) if offset else 1


def _shape(record: memoryview, sorter: rings.Sorter) -> Values | None:
    kind, count = _kind(record), _count(record)
    if not kind or not count:
        return None
    if kind in (_POINT, _POINTS):
        points = _points(record, 4 if kind == _POINT else 40, count)
        return gathering.combined([{"type": "Point", "coordinates": each} for each in points])
    (parts,) = struct.unpack_from("<I", record, 36)
    if not 0 < parts <= count:
        raise ValueError(parts)
    starts = [*struct.unpack_from(f"<{parts}I", record, 44), count]
    if starts[0] or starts != sorted(starts):
        raise ValueError(starts[0])
    points = _points(record, 44 + 4 * parts, count)
    lines = [points[start:end] for start, end in pairwise(starts) if start < end]
    if kind == _LINE:
        return gathering.combined([gathering.path(each) for each in lines])
    polygons = sorter.polygons(lines)
    return gathering.combined([{"type": "Polygon", "coordinates": each} for each in polygons])


def _points(record: memoryview, start: int, count: int) -> list[Any]:
    """Heights and measures come after these, and are left there."""
    numbers = struct.unpack_from(f"<{2 * count}d", record, start)
    if not all(abs(each) < 1e12 for each in numbers):
        raise ValueError("not finite")
    return [[x, y] for x, y in zip(numbers[::2], numbers[1::2], strict=True)]


@contextmanager
def _undamaged(name: str) -> Iterator[None]:
    import shapefile

    faults = (ValueError, LookupError, OverflowError, struct.error, shapefile.ShapefileException)
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except faults as error:
        message = _("“%(name)s” is damaged or cut short. Export it again.", name=shortened(name))
        raise Refusal(message) from error
