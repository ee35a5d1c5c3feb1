"""A loopback server of one file by ranges, which can misbehave, and PMTiles files to put on it."""

import io
import random
import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from pmtiles.reader import MemorySource, all_tiles
from pmtiles.tile import Compression, TileType, zxy_to_tileid
from pmtiles.writer import Writer


class RangeServer:
    """`before(start)` runs at each request, and may change any attribute."""

    def __init__(self, content):
        self.content = content
        self.etag = '"one"'
        self.status = 206
        self.cut = False
        self.before = lambda start: None
        self.asked = []
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.owner = self
        self._server.handle_error = lambda *ignored: None  # a client that hangs up
        self.url = f"http://127.0.0.1:{self._server.server_port}/map.pmtiles"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *error):
        self._server.shutdown()
        self._server.server_close()


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        owner = self.server.owner
        start, last = map(int, re.findall("[0-9]+", self.headers["Range"]))
        owner.asked.append((start, last + 1))
        owner.before(start)
        body = owner.content[start : last + 1] if owner.status == 206 else owner.content
        self.send_response(owner.status if body else 416)
        if owner.status == 206:
            sent = f"{start}-{start + len(body) - 1}"
            self.send_header("Content-Range", f"bytes {sent}/{len(owner.content)}")
        if owner.etag:
            self.send_header("ETag", owner.etag)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.close_connection = owner.cut
        self.wfile.write(body[: len(body) // 2] if owner.cut else body)

    def log_message(self, *ignored):
        pass


def tiles_of(content):
    """By (z, x, y), as the library's reader finds them."""
    return dict(all_tiles(MemorySource(content)))


def generated_world():
    """Zooms 0 to 8, with leaf directories, a sea in the west, repeated tiles and holes."""
    chance, tiles = random.Random(1), {}
    for z in range(9):
        for x in range(2**z):
            for y in range(2**z):
                own = f"{z}/{x}/{y}".encode().ljust(chance.randrange(10, 200))
                if x < 2**z * 0.45:
                    tiles[zxy_to_tileid(z, x, y)] = b"sea"
                elif (draw := chance.random()) < 0.9:
                    tiles[zxy_to_tileid(z, x, y)] = b"forest" if draw < 0.1 else own
    writer = Writer(file := io.BytesIO())
    for tile_id in sorted(tiles):
        writer.write_tile(tile_id, tiles[tile_id])
    header = {"tile_type": TileType.PNG, "tile_compression": Compression.NONE}
    writer.finalize(header, {"attribution": "© Nobody"})
    return file.getvalue()
