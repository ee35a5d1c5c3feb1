"""Reading one layer of a ZIP or a KMZ."""

from collections import Counter
from pathlib import PurePosixPath

from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange import archives, gathering, readers
from fieldapp.exchange.archives import Archive
from fieldapp.exchange.features import (
    MEGABYTE_LIMIT,
    SIZE_LIMIT,
    ChooseLayer,
    Hints,
    Reading,
    some_of,
)
from fieldapp.exchange.readers import shapefile
from fieldapp.language import _
from fieldapp.refusal import Refusal

_SUFFIXES = (".shp", ".gpkg", ".geojson", ".json", ".kml", ".kmz", ".gpx", ".csv", ".tsv", ".xlsx")
_WITHIN = " > "  # between a member and one of its own layers


def claims(content: bytes, filename: str) -> bool:
    """Office documents are ZIPs too."""
    if not archives.is_zip(content):
        return False
    names = Archive(content).names
    return "[Content_Types].xml" not in names and "mimetype" not in names


def read(content: bytes, filename: str, hints: Hints) -> Reading:
    return _read(Archive(content), hints, _SUFFIXES)


def _read(archive: Archive, hints: Hints, suffixes: tuple[str, ...]) -> Reading:
    layers = _layers(archive, suffixes)
    wanted, _within, inner = (hints.layer or "").partition(_WITHIN)
    aliases = {fold(a): key for key, path in layers.items() for a in (path, key)}
    if len(layers) == 1 and wanted and fold(wanted) not in aliases:
        (only,) = layers.values()
        if not only.lower().endswith((".shp", "json", ".csv", ".tsv")):
            wanted, inner = "", hints.layer or ""
    name = gathering.chosen(
        list(layers), wanted if wanted in layers else aliases.get(fold(wanted), wanted)
    )
    prefix = name + _WITHIN if len(layers) > 1 else ""
    try:
        reading = _member(archive, layers[name], hints._replace(layer=inner or None))
    except ChooseLayer as choice:
        raise ChooseLayer(_offered(layers, name, [prefix + e for e in choice.layers])) from choice
    within = [prefix + each for each in reading.layers] if len(reading.layers) > 1 else [name]
    return reading._replace(layers=_offered(layers, name, within))


def _offered(layers: dict[str, str], opened: str, within: list[str]) -> tuple[str, ...]:
    return tuple(each for name in layers for each in (within if name == opened else [name]))


def _layers(archive: Archive, suffixes: tuple[str, ...]) -> dict[str, str]:
    """Paths by layer name: the bare name of the file, unless two share it."""
    paths = [name for name in archive.names if name.lower().endswith(suffixes)]
    if not paths:
        raise Refusal(
            _(
                "The archive holds no file that can be imported. It has: %(names)s."
                " If one is another archive, unpack it first.",
                names=some_of(archive.names),
            )
        )
    stems = {path: PurePosixPath(path).stem for path in paths}
    uses = Counter(map(fold, [*stems.values(), *paths]))
    return {stem if uses[fold(stem)] == 1 else path: path for path, stem in stems.items()}


def _member(archive: Archive, path: str, hints: Hints) -> Reading:
    if path.lower().endswith(".shp"):
        return shapefile.read_member(archive, path, hints)
    if archive.size(path) > SIZE_LIMIT and not path.lower().endswith(".gpkg"):
        raise _too_heavy(path)
    content = archive.read(path)
    if len(content) > SIZE_LIMIT and not content.startswith(b"SQLite"):
        raise _too_heavy(path)
    if not claims(content, path):
        return readers.read(content, PurePosixPath(path).name, hints)
    if not path.lower().endswith(".kmz"):
        raise Refusal(_("“%(name)s” is another archive. Unpack it first.", name=shortened(path)))
    return _read(Archive(content), hints, (".kml",))


def _too_heavy(path: str) -> Refusal:
    return Refusal(
        _(
            "Unpacked, “%(name)s” weighs more than %(limit)s MB.",
            name=shortened(path),
            limit=MEGABYTE_LIMIT,
        )
    )
