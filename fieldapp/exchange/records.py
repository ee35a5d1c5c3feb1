"""Turning features into worksites, sectors or a layer, leaving alone what is already there."""

import json
import re

from fieldapp.doctrine import geometry
from fieldapp.exchange.batch import Batch, outline_of
from fieldapp.exchange.features import Feature
from fieldapp.forms.catalogue import definition
from fieldapp.forms.types import LINE_LIMIT, TEXT_LIMIT
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import layers, sectors, worksites
from fieldapp.refusal import Refusal

WORKSITE_LIMIT = 10_000
SECTOR_LIMIT = 200
_NO_GEOMETRY = N_("Left out, having no geometry: no. %(features)s.")
_LABEL = re.compile(r"(?:(?:SECTEUR|SECTOR) )?(([A-Z]{1,2})(\.[0-9]+)?)")


def add_worksites(tx: Transaction, batch: Batch) -> None:
    _refuse_more_than(batch, WORKSITE_LIMIT)
    sources = {row[0] for row in tx.rows("SELECT source FROM worksites WHERE NOT withdrawn")}
    new = []
    for feature, source in batch.identified():
        if source in sources or _is_exported(tx, "worksite", feature):
            batch.known += 1
        elif values := _worksite(batch, feature):
            new.append(values | {"source": source})
    sector = sectors.ensure(tx, batch.sector) if batch.sector and new else None
    for values in new:
        worksites.create(tx, values | {"sector": sector}, imported=True)
    batch.added = len(new)


def _worksite(batch: Batch, feature: Feature) -> Values | None:
    values: Values = {
        "name": _text(batch, feature, "app-worksite", "name"),
        "address": batch.fitted(feature, batch.described.address(feature), LINE_LIMIT),
        "limits": batch.fitted(feature, batch.described.text(feature, "limits"), TEXT_LIMIT),
    }
    if feature.geometry is None:
        # A named building can still be searched, so it must not be lost for want of a position.
        if not (values["name"] or values["address"]):
            batch.note(_NO_GEOMETRY, feature)
            return None
        batch.note(N_("Added without a position, having no geometry: no. %(features)s."), feature)
        return values
    if feature.geometry["type"] not in ("Point", "Polygon", "MultiPolygon"):
        batch.note(
            N_("Neither a point nor a polygon, so placed on one of its parts: no. %(features)s."),
            feature,
        )
    return values | {
        "outline": outline_of(feature),
        "position": geometry.position(feature.geometry),
    }


def add_sectors(tx: Transaction, batch: Batch) -> None:
    """With `batch.sector`, they become its sub-sectors."""
    _refuse_more_than(batch, SECTOR_LIMIT)
    existing = tx.find("sector")
    new = []
    for feature, source in batch.identified():
        shape = outline_of(feature)
        if _is_exported(tx, "sector", feature) or any(
            each.get("source") == source or (shape and each.get("outline") == shape)
            for each in existing
        ):
            batch.known += 1
        elif shape is None:
            batch.note(N_("Left out, having no polygon: no. %(features)s."), feature)
        else:
            words = {key: _text(batch, feature, "app-sector", key) for key in ("name", "chief")}
            new.append((_label(batch, feature), words | {"outline": shape, "source": source}))
    # Those that bring their letter go first, so that no other is given it.
    for label, values in sorted(new, key=lambda each: (not each[0], "." in each[0])):
        _add_sector(tx, label, values, batch.sector)
    batch.added = len(new)


def _label(batch: Batch, feature: Feature) -> str:
    if batch.sector:
        return ""
    stated = batch.described.text(feature, "letter")
    match = _LABEL.fullmatch((stated or batch.described.text(feature, "name") or "").upper())
    if stated and not match:
        batch.note(N_("Given the next free letter, not having one: no. %(features)s."), feature)
    # A name of two letters may be a place (Eu, Ay), so only a stated letter can be that long.
    return match[1] if match and (stated or len(match[2]) == 1) else ""


def _add_sector(tx: Transaction, label: str, values: Values, parent: str | None) -> None:
    same = [each for each in tx.find("sector") if sectors.label(each) == label] if label else []
    if same and same[0].get("outline"):
        raise Refusal(_("Sector %(name)s already has another outline.", name=label))
    if same:
        blanks = {key: value for key, value in values.items() if value and not same[0].get(key)}
        sectors.change(tx, same[0]["id"], blanks)
    elif parent := parent or ("." in label and label.partition(".")[0]) or None:
        made = sectors.create(tx, values, sectors.ensure(tx, parent))
        if label and sectors.label(tx.get("sector", made)) != label:
            raise Refusal(_("Sub-sector %(name)s does not follow the one before it.", name=label))
    else:
        sectors.create(tx, values | {"letter": label})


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
            batch.note(_NO_GEOMETRY, each)
        elif digest(canonical(feature)) in drawn:
            batch.known += 1
        else:
            new.append(feature)
    if new:
        layers.add(tx, batch.name, new, batch.attribution)
    batch.added = len(new)


def _text(batch: Batch, feature: Feature, form: str, key: str) -> str | None:
    limit = definition(form).field(key).max or LINE_LIMIT
    return batch.fitted(feature, batch.described.text(feature, key), limit)


def _is_exported(tx: Transaction, kind: str, feature: Feature) -> bool:
    """Whether it is one of this incident's own records, coming back from an export."""
    ids = (feature.id, feature.properties.get("id"))
    records = (tx.peek(kind, each) for each in ids if isinstance(each, str))
    return any(record and not record["withdrawn"] for record in records)


def _refuse_more_than(batch: Batch, limit: int) -> None:
    if len(batch.chosen) > limit:
        raise Refusal(
            _(
                "At most %(limit)s can be imported at once, not %(num)s."
                " Filter the features, or import them as a layer.",
                limit=limit,
                num=len(batch.chosen),
            )
        )
