"""The reference layers as they are exported: as features, or as the rows of one table."""

import json
from collections.abc import Iterator
from typing import Any

from fieldapp.doctrine import geometry
from fieldapp.exchange.discretion import Discreet
from fieldapp.exchange.meanings import plain
from fieldapp.exchange.tables import POSITION_COLUMNS, Cell, Column, Listing, Row
from fieldapp.journal.entry import Values
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.operations import layers

_OUR_KEYS = (
    *("layer", "couche", "exercise", "exercice", "outline", "geometry", "geometrie", "wkt"),
    *("lat", "lon", "latitude", "longitude"),
)


def features(state: State, discreet: Discreet) -> Iterator[Values]:
    """The features as they were imported, each with the name of its `layer`."""
    for layer in state.find("layer"):
        name = discreet(layer["name"])
        for feature in json.loads(layers.geojson(state, layer))["features"]:
            properties = _screened(feature["properties"], discreet)
            yield feature | {"properties": properties, "layer": name}


def attribution(state: State) -> str | None:
    credits = dict.fromkeys(layer.get("attribution") for layer in state.find("layer"))
    return " · ".join(filter(None, credits)) or None


def listing(state: State, discreet: Discreet) -> Listing:
    """A property named like one of our columns gets `layer:` before its name."""
    own: dict[str, Column] = {}
    rows = []
    for feature in features(state, discreet):
        shape = feature["geometry"]
        lat, lon = geometry.position(shape)
        cells = {"layer": feature["layer"], "lat": lat, "lon": lon, "outline": shape}
        for name, value in feature["properties"].items():
            key = f"layer:{name}" if _is_like_ours(name) else name
            own.setdefault(key, Column(key, key))
            cells[key] = _flat(value)
        rows.append(Row(cells, shape))
    spatial = [*POSITION_COLUMNS, Column("outline", _("Geometry"), spatial=True)]
    return [Column("layer", _("Layer")), *own.values(), *spatial], rows


def _is_like_ours(name: str) -> bool:
    return plain(name) in _OUR_KEYS or name.startswith("layer:")


def _flat(value: Any) -> Cell:
    cell: Cell = json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else value
    return cell


def _screened(value: Any, discreet: Discreet) -> Any:
    if isinstance(value, dict):
        return {key: _screened(each, discreet) for key, each in value.items()}
    if isinstance(value, list):
        return [_screened(each, discreet) for each in value]
    return discreet(value) if isinstance(value, str) else value
