"""One feature of a reference layer, and the worksite that it can become."""

import json
from typing import NamedTuple

from fieldapp.doctrine import geometry
from fieldapp.exchange.adders.placing import Placing
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.containing import Area
from fieldapp.exchange.features import Feature
from fieldapp.exchange.properties import Described, as_text
from fieldapp.forms.types import LINE_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import layers, worksites
from fieldapp.refusal import NotFound


class Footprint(NamedTuple):
    layer: Record
    feature: Feature
    shape: Values

    @property
    def title(self) -> str | None:
        return Described().text(self.feature, "name") or Described().address(self.feature)

    @property
    def facts(self) -> dict[str, str]:
        texts = {key: as_text(value) for key, value in self.feature.properties.items()}
        return {key: text for key, text in texts.items() if text}

    @property
    def batch(self) -> Batch:
        return Batch(self.layer["name"], None, [self.feature], [self.feature], None)


def find(state: State, layer_id: str, index: int) -> Footprint:
    layer = state.get("layer", layer_id)
    for each in json.loads(layers.geojson(state, layer))["features"][index : index + 1]:
        if shape := each.get("geometry"):
            return Footprint(layer, Feature(index + 1, shape, each.get("properties") or {}), shape)
    raise NotFound(_("This layer has no such feature."))


def worksites_on(state: State, footprint: Footprint) -> list[Record]:
    """Those that were made from it, or that stand within it."""
    lons, lats = zip(*(vertex[:2] for vertex in geometry.vertices(footprint.shape)), strict=True)
    source = _source(footprint)
    near = state.records(
        """SELECT data FROM worksites WHERE NOT withdrawn
        AND (source = ? OR (lat BETWEEN ? AND ? AND lon BETWEEN ? AND ?)) ORDER BY code_order""",
        [source, min(lats), max(lats), min(lons), max(lons)],
    )
    area = Area(outline) if (outline := geometry.outline(footprint.shape)) else None

    def stands_on(site: Record) -> bool:
        at = site["lat"], site["lon"]
        return area.holds(at) if area else list(at) == geometry.position(footprint.shape)

    return [each for each in near if each.get("source") == source or stands_on(each)]


def adopt(tx: Transaction, footprint: Footprint) -> str:
    """The id of its worksite, made unless one is already there."""
    if there := worksites_on(tx, footprint):
        return str(there[0]["id"])
    batch, feature = footprint.batch, footprint.feature
    placing, position = Placing(tx, batch), geometry.position(footprint.shape)
    values = {
        "name": batch.text(feature, "app-worksite", "name"),
        "address": batch.fitted(feature, batch.described.address(feature), LINE_LIMIT),
        "outline": batch.outline(feature),
        "position": position,
        "sector": placing.id_of(placing.around(feature, position)),
        "source": _source(footprint),
    }
    return worksites.create(tx, values)


def _source(footprint: Footprint) -> str:
    """As an import would know it, so that importing the same file as worksites skips it."""
    return next(footprint.batch.identified())[1]
