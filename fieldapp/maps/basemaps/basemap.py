"""One basemap: what a file turns out to hold, judged by its content, and its tiles."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

from fieldapp.doctrine.text import clean, shortened
from fieldapp.language import _
from fieldapp.maps.basemaps import mbtiles_file, pmtiles_file, tiles
from fieldapp.maps.basemaps.tiles import Bounds, Unusable
from fieldapp.refusal import Refusal

_FORMATS = {"mbtiles": mbtiles_file, "pmtiles": pmtiles_file}
_LAYER_LIMIT = 200
# What each schema's licence asks for, should the file not say.
_CREDITS = {"protomaps": "© OpenStreetMap", "openmaptiles": "© OpenMapTiles © OpenStreetMap"}


@dataclass(frozen=True)
class Basemap:
    path: Path
    name: str
    format: str  # "mbtiles" or "pmtiles"
    kind: str  # "raster" or "vector"
    schema: str  # "protomaps", "openmaptiles" or "other"
    min_zoom: int
    max_zoom: int
    bounds: Bounds  # west, south, east, north
    attribution: str  # plain text
    layers: tuple[str, ...]
    size: int

    @property
    def id(self) -> str:
        return self.path.stem

    @property
    def credit(self) -> str:
        """What to write on the map: a file that credits nobody is at least named."""
        return self.attribution or self.name

    def tile(self, z: int, x: int, y: int) -> bytes | None:
        """Decompressed. Rows count from the north, whatever the format."""
        if not (self.min_zoom <= z <= self.max_zoom and 0 <= x < 2**z and 0 <= y < 2**z):
            return None
        with _refusing(self.name):
            return tiles.unpack(_FORMATS[self.format].read(self.path, z, x, y) or b"") or None


def examine(path: Path, name: str) -> Basemap:
    name = shortened(" ".join(clean(name).split()), 80) or _("Basemap")
    with _refusing(name):
        format = _format_of(path)
        found = _FORMATS[format].survey(path)
        if not 0 <= found.min_zoom <= found.max_zoom <= tiles.LAST_ZOOM:
            raise Unusable(_("its tiles are not on the usual Web Mercator grid"))
        kind, seen = _decode(found.sample)
        size = path.stat().st_size
    layers = seen | _stated_layers(found.metadata.get("vector_layers"))
    schema = _schema(layers) if kind == "vector" else "other"
    credit = _plain(found.metadata.get("attribution")) or _CREDITS.get(schema, "")
    extent = (found.min_zoom, found.max_zoom, found.bounds)
    names = tuple(sorted(layers)[:_LAYER_LIMIT])
    return Basemap(path, name, format, kind, schema, *extent, credit, names, size)


@contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except Unusable as cause:
        message = _("“%(name)s” cannot be used as a basemap: %(cause)s.", name=name, cause=cause)
        raise Refusal(message) from cause
    except OSError as error:
        message = _("%(path)s cannot be read: %(cause)s.", path=name, cause=error.strerror)
        raise Refusal(message) from error


def _format_of(path: Path) -> str:
    if path.exists() and not path.is_file():
        raise Unusable(_("it is not a file"))
    with path.open("rb") as file:
        start = file.read(16)
    for format, reader in _FORMATS.items():
        if start.startswith(reader.MAGIC):
            return format
    raise Unusable(_("it is neither MBTiles nor PMTiles") if start else _("it is empty"))


def _decode(sample: Iterable[bytes]) -> tuple[str, set[str]]:
    kinds, layers = set(), set[str]()
    for tile in filter(None, map(tiles.unpack, sample)):
        if tiles.media_type(tile) == tiles.VECTOR:
            kinds.add("vector")
            layers.update(tiles.layer_names(tile))
        else:
            kinds.add("raster")
            tiles.check_picture(tile)
    if not kinds:
        raise Unusable(_("it holds no tiles"))
    if len(kinds) > 1:
        raise tiles.damaged()
    return kinds.pop(), layers


def _stated_layers(stated: object) -> set[str]:
    layers = stated if isinstance(stated, list) else []
    return {clean(str(each["id"])) for each in layers if isinstance(each, dict) and "id" in each}


def _schema(layers: set[str]) -> str:
    if {"earth", "roads"} <= layers:
        return "protomaps"
    return "openmaptiles" if {"transportation", "transportation_name"} <= layers else "other"


def _plain(markup: object) -> str:
    """Files give their attribution as HTML, of which only the words are kept."""
    words: list[str] = []

    class Words(HTMLParser):
        def handle_data(self, data: str) -> None:
            words.append(data)

    parser = Words()
    parser.feed(markup[:10_000] if isinstance(markup, str) else "")
    parser.close()
    return shortened(" ".join(clean("".join(words)).split()), 300)
