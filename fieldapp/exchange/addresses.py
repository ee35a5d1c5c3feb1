"""Importing addresses: the Base Adresse Nationale, a Base Adresse Locale, or a plain table."""

import re
from collections import defaultdict

from fieldapp.doctrine import addresses as spelling
from fieldapp.doctrine import geometry, measures
from fieldapp.exchange.address_base import UNPLACED, StreetRow
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.features import Feature
from fieldapp.journal.streets import House, Street
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import addresses
from fieldapp.refusal import Refusal

_NAME_LIMIT, _TOWN_LIMIT, _NUMBER_LIMIT = 120, 50, 12
_UNNAMED = N_("Left out, for want of a street or an address: no. %(features)s.")
_REPEATED = N_("Addresses given more than once keep their first position: no. %(features)s.")
_Places = dict[str, list[tuple[float, float]]]  # by house number


def add_addresses(tx: Transaction, batch: Batch) -> None:
    if batch.sector:
        raise Refusal(_("Addresses belong to no sector."), "sector")
    new: dict[Street, list[House]] = defaultdict(list)
    for street, rows in _by_street(batch).items():
        known: _Places = {}
        seen: _Places = {}
        for house in addresses.houses_of(tx, street):
            _take(known, house)
        for feature, house in ((feature, each) for feature, houses in rows for each in houses):
            if not _take(seen, house):
                batch.note(_REPEATED, feature)
            elif _take(known, house):
                new[street].append(house)
            else:
                batch.known += 1
    batch.added = sum(map(len, new.values()))
    for each in batch.writing([new] if new else []):
        addresses.add(tx, batch.name, each, batch.attribution)


def _take(places: _Places, house: House) -> bool:
    """False if it is there already. The same words far away are another address."""
    number, point = house[0], (house[1], house[2])
    held = places.setdefault(number, [])
    if any(measures.distance(point, each) <= addresses.NEAR for each in held[-50:]):
        return False
    held.append(point)
    return True


def _by_street(batch: Batch) -> dict[Street, list[tuple[Feature, list[House]]]]:
    found = defaultdict(list)
    for feature in batch.chosen:
        number, street = _address(batch, feature)
        if not street.name:
            batch.note(_UNNAMED, feature)
        elif isinstance(feature.properties, StreetRow):
            found[street].append((feature, feature.properties.houses))
        elif feature.geometry:
            lat, lon = geometry.position(feature.geometry)
            found[street].append((feature, [(number, round(lat, 6), round(lon, 6))]))
        else:
            batch.note(UNPLACED, feature)
    return found


def _address(batch: Batch, feature: Feature) -> tuple[str, Street]:
    def text(meaning: str, limit: int) -> str:
        held = batch.fitted(feature, batch.described.text(feature, meaning), limit) or ""
        return held.replace("’", "'")  # or one street would become two

    number = spelling.house(text("house", 2 * _NUMBER_LIMIT), text("suffix", _NUMBER_LIMIT))
    name, whole = text("street", _NAME_LIMIT), text("address", _NAME_LIMIT)
    if not (name and number):
        leading, rest = spelling.split(whole or name)
        number, name = (leading, rest) if leading else (number, name or whole)
    postcode = text("postcode", _NUMBER_LIMIT)
    # A spreadsheet drops the zero of 06000, but a Belgian postcode does have four figures.
    if re.fullmatch(r"\d{4}", postcode) and "code_insee" in feature.properties:
        postcode = f"0{postcode}"
    return number, Street(name, postcode, text("city", _TOWN_LIMIT))
