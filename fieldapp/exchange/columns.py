"""A file's columns, as a preview shows them."""

from collections import Counter
from typing import NamedTuple

from fieldapp.exchange.features import Reading
from fieldapp.exchange.meanings import meanings
from fieldapp.exchange.options import headers
from fieldapp.exchange.properties import Described, as_text

_DISTINCT = 30


class Column(NamedTuple):
    header: str
    meaning: str | None
    values: list[tuple[str, int]]  # with their counts, commonest first; none if they are many


def columns_of(
    reading: Reading, kind: str, described: Described
) -> tuple[list[Column], dict[str, str]]:
    """The columns, and the header that each meaning is read from."""
    names = headers(reading)
    held: dict[str, Counter[str]] = {name: Counter() for name in names}
    for feature in reading.features:
        for key, value in feature.properties.items():
            if len(held[key]) <= _DISTINCT and (text := as_text(value)):
                held[key][text] += 1
    matched = {}
    for meaning in meanings(kind):
        found = sorted(described.headers(names, meaning), key=lambda name: not held[name])
        if header := reading.matched.get(meaning) or next(iter(found), None):
            matched[meaning] = header
    meaning_of = {header: meaning for meaning, header in matched.items()}
    columns = [
        Column(name, meaning_of.get(name), [] if len(seen) > _DISTINCT else seen.most_common())
        for name, seen in held.items()
    ]
    return columns, matched
