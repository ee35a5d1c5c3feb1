"""What the readers of map formats share: the limits, the projection and the choice of a layer."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from fieldapp.doctrine import geometry
from fieldapp.doctrine.text import fold, shortened
from fieldapp.exchange import projection
from fieldapp.exchange.features import FEATURE_LIMIT, VERTEX_LIMIT, ChooseLayer, Feature, some_of
from fieldapp.journal.entry import Values
from fieldapp.language import _
from fieldapp.refusal import Refusal

VALUE_LIMIT = 3_000_000
TEXT_LIMIT = 100_000_000


class Budget:
    """Counts what a file holds, as far as possible before it is built."""

    def __init__(self) -> None:
        self._vertices = self._values = self._text = 0

    def features(self, count: int) -> None:
        if count > FEATURE_LIMIT:
            raise Refusal(_("A file may hold at most %(limit)s features.", limit=FEATURE_LIMIT))

    def vertices(self, count: int) -> None:
        self._vertices += count
        if self._vertices > VERTEX_LIMIT:
            raise Refusal(_("A file may hold at most %(limit)s vertices.", limit=VERTEX_LIMIT))

    def values(self, count: int, characters: int = 0) -> None:
        self._values += count
        self._text += characters
        if self._values > VALUE_LIMIT or self._text > TEXT_LIMIT:
            raise Refusal(
                _(
                    "A layer may hold at most %(values)s values and %(text)s characters.",
                    values=VALUE_LIMIT,
                    text=TEXT_LIMIT,
                )
            )


@contextmanager
def numbered(number: int) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        message = _("Feature %(number)s: %(cause)s", number=number, cause=refusal.message)
        raise Refusal(message, refusal.field) from refusal


def placed(features: Sequence[Feature], crs: str | None, remarks: list[str]) -> list[Feature]:
    """The features, checked and in WGS 84. With no `crs`, they are degrees or Lambert-93."""
    system = projection.crs_of(crs) if crs else None
    if not system and (system := projection.guess(_pairs([each.geometry for each in features]))):
        remarks.append(projection.guessed())
    found = []
    for each in features:
        with numbered(each.number):
            shape = projection.to_wgs84(each.geometry, system or projection.WGS84)
            x, y, *_height = next(_pairs(shape), [0, 0])
            if max(abs(x), abs(y)) > 360:
                raise projection.misfit(x, y, system) if system else _undeclared(x, y)
            found.append(each._replace(geometry=geometry.checked(shape)))
    return found


def chosen(layers: Sequence[str], wanted: str | None) -> str:
    if not wanted:
        if len(layers) > 1:
            raise ChooseLayer(layers)
        return layers[0]
    alike = [each for each in layers if fold(each) == fold(wanted)]
    if wanted in layers or len(alike) == 1:
        return wanted if wanted in layers else alike[0]
    raise Refusal(
        _(
            "The file has no layer “%(name)s”. It has: %(layers)s",
            name=shortened(wanted),
            layers=some_of(layers),
        ),
        "layer",
    )


def combined(shapes: Sequence[Values | None]) -> Values | None:
    """One geometry for several: Multi… if they are of one kind."""
    parts = [each for each in shapes if each]
    if len(parts) < 2:
        return parts[0] if parts else None
    kind, *others = {each["type"] for each in parts}
    if others or kind not in ("Point", "LineString", "Polygon"):
        return {"type": "GeometryCollection", "geometries": parts}
    return {"type": f"Multi{kind}", "coordinates": [each["coordinates"] for each in parts]}


def path(points: list[list[float]]) -> Values | None:
    """A receiver switched on and off again leaves a track of one point."""
    if len(points) == 1:
        return {"type": "Point", "coordinates": points[0]}
    return {"type": "LineString", "coordinates": points} if points else None


def keep(properties: Values, key: str, value: object) -> None:
    """A second value under one name is kept beside the first."""
    if properties.setdefault(key, value) != value:
        properties[f"{key} ({len(properties) + 1})"] = value


def _undeclared(x: float, y: float) -> Refusal:
    return Refusal(
        _(
            "%(position)s is not in degrees, and the file is not all in Lambert-93. Give its"
            " coordinate system (--crs), such as EPSG:32631 for UTM zone 31 north.",
            position=shortened(f"{x}, {y}"),
        ),
        "crs",
    )


def _pairs(value: Any) -> Iterator[list[float]]:
    """The vertices of geometries that have not been checked yet."""
    if isinstance(value, dict):
        yield from _pairs(value.get("coordinates") or value.get("geometries"))
    elif isinstance(value, list):
        if len(value) > 1 and type(value[0]) in (float, int) and type(value[1]) in (float, int):
            yield value
        else:
            for each in value:
                yield from _pairs(each)
