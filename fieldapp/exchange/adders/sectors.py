"""Polygons as sectors."""

from fieldapp.doctrine.text import fold
from fieldapp.exchange.adders.placing import LABEL
from fieldapp.exchange.batch import DIFFERING, Batch, exported_id
from fieldapp.exchange.features import Feature
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import sectors
from fieldapp.refusal import Refusal

SECTOR_LIMIT = 200


def add_sectors(tx: Transaction, batch: Batch) -> None:
    """With `batch.sector`, they become its sub-sectors."""
    batch.refuse_more_than(SECTOR_LIMIT)
    existing = tx.find("sector")
    named = {fold(each["name"]): each for each in existing if each.get("name")}
    new = []
    for feature, source in batch.identified():
        with batch.blaming(feature):
            shape, label = batch.outline(feature), _label(batch, feature)
        # A sector that is not drawn yet is told by its stated letter alone.
        is_lettered = (
            label and not (shape or feature.geometry) and batch.described.text(feature, "letter")
        )
        if exported_id(tx, "sector", feature) or any(
            sectors.label(each) == label
            if is_lettered
            else each.get("source") == source or (shape and each.get("outline") == shape)
            for each in existing
        ):
            batch.known += 1
        elif shape is None and not is_lettered:
            batch.note(N_("Left out, having no polygon: no. %(features)s."), feature)
        else:
            words = {key: batch.text(feature, "app-sector", key) for key in ("name", "chief")}
            namesake = None if label or batch.sector else named.get(fold(words["name"] or ""))
            if namesake and namesake.get("outline"):
                batch.known += 1
                batch.note(DIFFERING, feature)
            else:
                label = sectors.label(namesake) if namesake else label
                new.append((label, words | {"outline": shape, "source": source}))
    # Those that bring their letter go first, so that no other is given it.
    for label, values in sorted(new, key=lambda each: (not each[0], "." in each[0])):
        _add_sector(tx, label, values, batch.sector)
    batch.added = len(new)


def _label(batch: Batch, feature: Feature) -> str:
    if batch.sector:
        return ""
    stated = batch.described.text(feature, "letter")
    match = LABEL.fullmatch((stated or batch.described.text(feature, "name") or "").upper())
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
