"""Features as worksites."""

from collections.abc import Iterator
from typing import NamedTuple

from fieldapp.doctrine import geometry
from fieldapp.doctrine.codes import Code
from fieldapp.exchange.adders import coding, standing
from fieldapp.exchange.adders.carrying import Carrier
from fieldapp.exchange.adders.placing import Placing, letter_of
from fieldapp.exchange.batch import NO_GEOMETRY, Batch, exported_id
from fieldapp.exchange.features import Feature
from fieldapp.forms.types import LINE_LIMIT, TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import ranges, worksites
from fieldapp.refusal import Refusal


class _Planned(NamedTuple):
    feature: Feature
    code: Code | None
    sector: str
    values: Values
    standing: standing.Standing


def add_worksites(tx: Transaction, batch: Batch) -> None:
    placing, edition = Placing(tx, batch), tx.incident["edition"]
    sources = dict(tx.rows("SELECT source, id FROM worksites WHERE NOT withdrawn"))
    new = []
    for feature, source in batch.identified():
        with batch.blaming(feature):
            if known := sources.get(source) or exported_id(tx, "worksite", feature):
                _skip(batch, feature, tx.get("worksite", known))
            elif planned := _plan(tx, batch, placing, feature, edition):
                planned.values["source"] = source
                new.append(planned)
    _check_codes(tx, batch, new)
    for label in sorted({each.sector for each in new}):
        placing.id_of(label)
    # Those that bring their code go first, so that no other is given it.
    new.sort(key=lambda each: (not each.code, bool(each.code and each.code.site)))
    numbers: dict[str, Iterator[int]] = {}
    carrier = Carrier(tx)
    for _feature, code, label, values, given in batch.writing(new):
        fields = values | {"sector": placing.id_of(label)}
        if code is None:
            letter = letter_of(label)
            code = Code(letter, next(numbers.setdefault(letter, ranges.ordinary(tx, letter))))
        elif code.site and (parent := coding.bearer(tx, code._replace(site=""))):
            fields |= {"parent": parent["id"], "sector": parent.get("sector")}
        with tx.dated(min(given.details.since or tx.at, tx.at)):
            made = worksites.create_as(tx, code, fields, imported=True)
        carrier.carry(made, given)
    carrier.close()
    batch.added = len(new)


def _skip(batch: Batch, feature: Feature, worksite: Record) -> None:
    batch.known += 1
    standing.compare(batch, feature, worksite)


def _plan(
    tx: Transaction, batch: Batch, placing: Placing, feature: Feature, edition: str
) -> _Planned | None:
    label = placing.stated(feature)
    code = coding.given(batch, feature, letter_of(label))
    values = _description(batch, feature)
    if code and (known := coding.same(tx, code, values)):
        _skip(batch, feature, known)
        return None
    if "position" not in values:
        # A named building can still be searched, so it must not be lost for want of a position.
        if not (values["name"] or values["address"] or code):
            batch.note(NO_GEOMETRY, feature)
            return None
        batch.note(N_("Added without a position, having no geometry: no. %(features)s."), feature)
    if not label and (code is None or code.sector):
        label = placing.around(feature, values.get("position"), code.sector if code else "")
    return _Planned(feature, code, label, values, standing.read(batch, feature, edition))


def _description(batch: Batch, feature: Feature) -> Values:
    limits = batch.described.text(feature, "limits", lines=True)
    values: Values = {
        "name": batch.text(feature, "app-worksite", "name"),
        "address": batch.fitted(feature, batch.described.address(feature), LINE_LIMIT),
        "limits": batch.fitted(feature, limits, TEXT_LIMIT),
        "outline": batch.outline(feature),
    }
    shape = feature.geometry or values["outline"]
    if shape is None:
        return values
    if shape["type"] not in ("Point", "Polygon", "MultiPolygon"):
        batch.note(
            N_("Neither a point nor a polygon, so placed on one of its parts: no. %(features)s."),
            feature,
        )
    values["position"] = geometry.position(shape)
    return values


def _check_codes(tx: Transaction, batch: Batch, new: list[_Planned]) -> None:
    coded = [(each.code, each.feature) for each in new if each.code]
    first = {code: feature.number for code, feature in reversed(coded)}
    for code, feature in coded:
        with batch.blaming(feature):
            if first[code] != feature.number:
                raise Refusal(
                    _("%(name)s is also given at no. %(other)s.", name=code, other=first[code])
                )
            whole = code._replace(site="")
            if whole not in first and not coding.bearer(tx, whole):
                raise Refusal(
                    _(
                        "%(code)s is a sub-site of %(other)s, which is missing.",
                        code=code,
                        other=whole,
                    )
                )
