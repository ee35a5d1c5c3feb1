"""Features as worksites."""

from collections.abc import Iterator
from typing import NamedTuple

from fieldapp.doctrine import geometry
from fieldapp.doctrine.codes import Code
from fieldapp.exchange.adders import coding
from fieldapp.exchange.adders.placing import Placing, letter_of
from fieldapp.exchange.batch import NO_GEOMETRY, Batch, is_exported
from fieldapp.exchange.features import Feature
from fieldapp.exchange.meanings import plain
from fieldapp.exchange.properties import as_text
from fieldapp.forms.types import LINE_LIMIT, TEXT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import ranges, worksites
from fieldapp.refusal import Refusal

_ASSESSED = (
    *("trapped", "trappedalive", "missing", "rescued", "dead", "hazards", "hazarddetails"),
    *("vivantsadegager", "disparus", "sauves", "decedes", "dangers", "detaildesrisques"),
)
_UNCOUNTED = N_(
    "The file gives victims or hazards, but counts, hazards, categories and progress are not"
    " imported. Classify these worksites again: no. %(features)s."
)


class _Planned(NamedTuple):
    feature: Feature
    code: Code | None
    sector: str
    values: Values


def add_worksites(tx: Transaction, batch: Batch) -> None:
    placing = Placing(tx, batch)
    sources = {row[0] for row in tx.rows("SELECT source FROM worksites WHERE NOT withdrawn")}
    new = []
    for feature, source in batch.identified():
        if source in sources or is_exported(tx, "worksite", feature):
            batch.known += 1
            continue
        with batch.blaming(feature):
            if planned := _plan(tx, batch, placing, feature):
                planned.values["source"] = source
                new.append(planned)
    _check_codes(tx, batch, new)
    for label in sorted({each.sector for each in new}):
        placing.id_of(label)
    # Those that bring their code go first, so that no other is given it.
    new.sort(key=lambda each: (not each.code, bool(each.code and each.code.site)))
    numbers: dict[str, Iterator[int]] = {}
    for _feature, code, label, values in batch.writing(new):
        fields = values | {"sector": placing.id_of(label)}
        if code is None:
            letter = letter_of(label)
            code = Code(letter, next(numbers.setdefault(letter, ranges.ordinary(tx, letter))))
        elif code.site and (parent := coding.bearer(tx, code._replace(site=""))):
            fields |= {"parent": parent["id"], "sector": parent.get("sector")}
        worksites.create_as(tx, code, fields, imported=True)
    batch.added = len(new)


def _plan(tx: Transaction, batch: Batch, placing: Placing, feature: Feature) -> _Planned | None:
    label = placing.stated(feature)
    code = coding.given(batch, feature, letter_of(label))
    values = _description(batch, feature)
    if code and coding.is_there(tx, code, values):
        batch.known += 1
        return None
    if "position" not in values:
        # A named building can still be searched, so it must not be lost for want of a position.
        if not (values["name"] or values["address"] or code):
            batch.note(NO_GEOMETRY, feature)
            return None
        batch.note(N_("Added without a position, having no geometry: no. %(features)s."), feature)
    assessed = (value for key, value in feature.properties.items() if plain(key) in _ASSESSED)
    if any(value and as_text(value) != "0" for value in assessed):
        batch.note(_UNCOUNTED, feature)
    if not label and (code is None or code.sector):
        label = placing.around(feature, values.get("position"), code.sector if code else "")
    return _Planned(feature, code, label, values)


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
