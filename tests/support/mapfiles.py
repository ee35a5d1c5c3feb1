"""Map files as other programs write them: GDAL for Shapefiles and GeoPackages."""

import io
import struct
import warnings
import zipfile

import numpy
from pyogrio import raw

from fieldapp.exchange import readers
from fieldapp.exchange.features import Hints


def read(content, name="file", **hints):
    return readers.read(content, name, Hints(**hints))


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def wkb(kind, body):
    return struct.pack("<BI", 1, kind) + body


def line(points):
    numbers = [number for point in points for number in point]
    return struct.pack(f"<I{len(numbers)}d", len(points), *numbers)


def point(*numbers):
    return wkb({2: 1, 3: 1001, 4: 3001}[len(numbers)], line([numbers])[4:])


def polygon(*rings):
    kind = 1003 if len(rings[0][0]) == 3 else 3
    return wkb(kind, struct.pack("<I", len(rings)) + b"".join(map(line, rings)))


def by_gdal(path, shapes, kind="Point", crs="EPSG:4326", fields=None, **options):
    """The files that GDAL wrote, by name."""
    fields = fields or {"nom": ["Cœur d’Hélène"] * len(shapes)}
    columns = [numpy.array(v, object if isinstance(v[0], str) else None) for v in fields.values()]
    with warnings.catch_warnings(action="ignore"):
        shapes = numpy.array(shapes, object)
        raw.write(str(path), shapes, columns, list(fields), geometry_type=kind, crs=crs, **options)
    return {each.name: each.read_bytes() for each in path.parent.glob(f"{path.stem}.*")}
