"""Features as a reference layer. Our own exports give back each of the layers that they hold."""

import json
from collections import Counter, defaultdict

from fieldapp.doctrine import geometry
from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange.batch import NO_GEOMETRY, Batch
from fieldapp.exchange.features import Feature
from fieldapp.exchange.meanings import plain
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import layers
from fieldapp.refusal import Refusal

LAYER_LIMIT = 200
_NAME_LIMIT = 80


def add_layer(tx: Transaction, batch: Batch) -> None:
    if batch.sector:
        raise Refusal(_("A layer belongs to no sector."), "sector")
    drawn: set[str] = set()
    places: Counter[str] = Counter()
    for layer in tx.find("layer"):
        for feature in json.loads(layers.geojson(tx, layer))["features"]:
            drawn.add(digest(canonical(feature)))
            places[_place(layer["name"], feature["geometry"])] += 1
    new: dict[str, list[Values]] = defaultdict(list)
    for each in _without_our_columns(batch):
        name = shortened(clean(each.layer or ""), _NAME_LIMIT) or batch.name
        feature = {"type": "Feature", "properties": each.properties, "geometry": each.geometry}
        if each.geometry is None:
            batch.note(NO_GEOMETRY, each)
        elif each.layer and places[place := _place(name, each.geometry)]:
            # An export may have turned its numbers into text, or withheld a name.
            places[place] -= 1
            batch.known += 1
        elif digest(canonical(feature)) in drawn:
            batch.known += 1
        else:
            new[name].append(feature)
    if len(new) > LAYER_LIMIT:
        raise Refusal(_("A file may hold at most %(limit)s layers.", limit=LAYER_LIMIT))
    for name, features in new.items():
        layers.add(tx, name, features, batch.attribution)
    batch.added = sum(map(len, new.values()))


def _place(layer: str, shape: Values) -> str:
    flat = [[float(number) for number in vertex[:2]] for vertex in geometry.vertices(shape)]
    return digest(canonical([layer, flat]))


def _without_our_columns(batch: Batch) -> list[Feature]:
    """Our tables start with the layer's name, and end with the place and the exercise mark."""
    headers = [plain(each) for each in batch.headers]
    end = len(headers) - (headers[-1:] in (["exercise"], ["exercice"]))
    if [*headers[:1], *headers[end - 3 : end]] not in (
        ["layer", "latitude", "longitude", "geometry"],
        ["couche", "latitude", "longitude", "geometrie"],
    ):
        return batch.chosen
    own = {header: header.removeprefix("layer:") for header in batch.headers[1 : end - 3]}
    return [
        each._replace(
            layer=each.properties.get(batch.headers[0]),
            properties={own[key]: text for key, text in each.properties.items() if key in own},
        )
        for each in batch.chosen
    ]
