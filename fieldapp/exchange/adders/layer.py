"""Features as a reference layer."""

import json

from fieldapp.exchange.batch import NO_GEOMETRY, Batch
from fieldapp.journal.entry import canonical, digest
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import layers
from fieldapp.refusal import Refusal


def add_layer(tx: Transaction, batch: Batch) -> None:
    if batch.sector:
        raise Refusal(_("A layer belongs to no sector."), "sector")
    drawn = {
        digest(canonical(feature))
        for layer in tx.find("layer")
        for feature in json.loads(layers.geojson(tx, layer))["features"]
    }
    new = []
    for each in batch.chosen:
        feature = {"type": "Feature", "properties": each.properties, "geometry": each.geometry}
        if each.geometry is None:
            batch.note(NO_GEOMETRY, each)
        elif digest(canonical(feature)) in drawn:
            batch.known += 1
        else:
            new.append(feature)
    if new:
        layers.add(tx, batch.name, new, batch.attribution)
    batch.added = len(new)
