"""Files that are each just past one limit."""

import gzip
import io
import sqlite3
import struct
import zipfile
from collections import defaultdict
from contextlib import closing

import openpyxl
from PIL import Image
from pmtiles.tile import Compression, Entry, TileType, serialize_directory, serialize_header

from support.features import feature, text_of

MB = 2**20
POINT = struct.pack("<BIdd", 1, 1, 3, 43)


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, chunks in members.items():
            with archive.open(name, "w") as member:
                member.writelines(chunks)
    return content.getvalue()


def workbook(part, megabytes):
    parts = {"[Content_Types].xml": [b"<a/>"], "xl/workbook.xml": [b"<a/>"]}
    return zipped(parts | {part: [b" " * MB] * megabytes})


def sheet(rows, columns):
    openpyxl.Workbook().save(empty := io.BytesIO())
    with zipfile.ZipFile(empty) as book:
        parts = {name: [book.read(name)] for name in book.namelist()}
    row = b"<row><c><v>1</v></c>" + b"<c/>" * (columns - 1) + b"</row>"
    start = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    cells = [start, b"<sheetData>", *[row] * rows, b"</sheetData></worksheet>"]
    return zipped(parts | {"xl/worksheets/sheet1.xml": cells})


def ring(points):
    corners = [[3 + n / 10**5, 43 + (n / 10**5) ** 2] for n in range(points)]
    return {"type": "Polygon", "coordinates": [[*corners, corners[0]]]}


def names(count):
    return "nom;adresse\n" + "".join(f"E{n};rue\n" for n in range(count))


def line(points):
    return text_of(feature({"type": "LineString", "coordinates": [[3, 4]] * points}))


def layers(count):
    """As our own export of layers is laid out."""
    rows = "".join(f"L{n};43;3;\n" for n in range(count))
    return "layer;latitude;longitude;geometry\n" + rows


def address_base(lines):
    return gzip.compress(b"numero;rep;lon;lat;nom_voie\n" + b"".join(lines), 1)


def understated(packed):
    """A gzip file ends with the size of its last member only."""
    return packed + gzip.compress(b"\n")


def shapefile(folder, rings=1, features=1, columns=1):
    from support.mapfiles import by_gdal, polygon

    corners = [(0, 0), (1, 0), (1, 1), (0, 0)]
    parts = [[(3 + (2 * n + x) / 10**4, 43 + y / 10**4) for x, y in corners] for n in range(rings)]
    fields = {f"c{n}": [True] for n in range(columns)}
    files = by_gdal(folder / "s.shp", [polygon(*parts)], "Polygon", fields=fields)
    dbf = files.pop("s.dbf")
    start = int.from_bytes(dbf[8:10], "little")
    table = [dbf[:4], struct.pack("<I", features), dbf[8:start], dbf[start:-1] * features]
    shp, shx = files.pop("s.shp"), files.pop("s.shx")
    size, record = len(shp) - 100, shp[100:]
    index = [struct.pack(">II", 50 + n * size // 2, size // 2 - 4) for n in range(features)]

    def headed(file, body):
        return [file[:24], struct.pack(">I", 50 + len(body) // 2), file[28:100], body]

    whole = {"s.shp": headed(shp, record * features), "s.shx": headed(shx, b"".join(index))}
    return zipped({name: [it] for name, it in files.items()} | whole | {"s.dbf": table})


def geopackage(features=1, columns=1, text="", nesting=0):
    shape = b"GP\0\1" + struct.pack("<I", 4326) + struct.pack("<BII", 1, 7, 1) * nesting + POINT
    with closing(sqlite3.connect(":memory:")) as db:
        db.executescript(
            f"""CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            INSERT INTO gpkg_geometry_columns VALUES ('t', 'geom', 4326);
            CREATE TABLE gpkg_spatial_ref_sys
                (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (4326, 'EPSG', 4326, '');
            CREATE TABLE t (geom, {", ".join(f"c{n}" for n in range(columns))})"""
        )
        db.executemany("INSERT INTO t (geom, c0) VALUES (?, ?)", [(shape, text)] * features)
        db.commit()
        return zipped({"a.gpkg": [db.serialize()]})


def picture(width, height):
    content = io.BytesIO()
    Image.new("1", (width, height)).save(content, "PNG", compress_level=1)
    return content.getvalue()


def mbtiles(path, tile):
    with closing(sqlite3.connect(path)) as db, db:
        db.execute("CREATE TABLE metadata (name, value)")
        db.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
        db.execute("INSERT INTO tiles VALUES (0, 0, 0, ?)", [tile])
    return path


class Planet:
    """A PMTiles file whose tiles, all of one size, are in its index but are never stored."""

    def __init__(self, last_zoom, size):
        root = serialize_directory([Entry(n, n * size, size, 1) for n in range(341)])
        metadata = gzip.compress(b"{}")
        start = 127 + len(root) + len(metadata)
        header = defaultdict(int, root_offset=127, root_length=len(root), clustered=True)
        header |= {"metadata_offset": 127 + len(root), "metadata_length": len(metadata)}
        header |= {"tile_data_offset": start, "tile_data_length": 341 * size}
        header |= {"internal_compression": Compression.GZIP, "tile_compression": Compression.NONE}
        header |= {"tile_type": TileType.PNG, "max_zoom": last_zoom}
        header |= {"min_lon_e7": -180 * 10**7, "min_lat_e7": -85 * 10**7}
        header |= {"max_lon_e7": 180 * 10**7, "max_lat_e7": 85 * 10**7}
        self._start, self._size = serialize_header(header) + root + metadata, start + 341 * size

    def __len__(self):
        return self._size

    def __getitem__(self, span):
        return self._start[span].ljust(min(span.stop, self._size) - span.start, b"\0")
