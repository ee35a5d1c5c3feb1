"""Address files: adding one, finding an address by its words, and the nearest to a position."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fieldapp.doctrine import addresses as spelling
from fieldapp.doctrine import measures
from fieldapp.doctrine.positions import Position
from fieldapp.journal import streets
from fieldapp.journal.state import State
from fieldapp.journal.streets import House, Street
from fieldapp.journal.transaction import Transaction

NEAR = 100  # metres beyond which an address says nothing about a position
RESULTS = 6
_CANDIDATES = 30
_TEXT_LIMIT, _WORD_LIMIT = 200, 16
_COLUMNS = "name, postcode, city, houses"


class Address(NamedTuple):
    number: str
    street: Street
    position: Position
    exact: bool = True  # or else the position is only somewhere along the street

    @property
    def line(self) -> str:
        return f"{self.number} {self.street.name}".strip()

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.line, self.street.city)))


def add(
    tx: Transaction, name: str, new: Mapping[Street, list[House]], attribution: str | None
) -> None:
    content = tx.put_blob(streets.pack((street, new[street]) for street in sorted(new)))
    fields = {"name": name, "content": content, "count": sum(map(len, new.values()))}
    tx.create("address_file", fields | {"attribution": attribution}, None)


def exist(state: State) -> bool:
    return bool(state.value("SELECT 1 FROM streets"))


def houses_of(state: State, street: Street) -> list[House]:
    words = spelling.searchable(" ".join(street))
    rows = state.rows("SELECT houses FROM streets WHERE words = ?", [words])
    return [house for (houses,) in rows for house in json.loads(houses)]


def search(state: State, text: str) -> list[Address]:
    """Numbers that the file has, then streets, then numbers that it lacks."""
    typed = spelling.words(text[:_TEXT_LIMIT])[:_WORD_LIMIT]
    numbered = [
        address
        for number, rest in spelling.readings(typed)[:3]
        for street, houses in _streets(state, rest)
        for address in _numbered(street, houses, number)
    ]
    whole = [_whole(street, houses) for street, houses in _streets(state, typed)]
    found: dict[object, Address] = {}
    for address in (*(each for each in numbered if each.exact), *whole, *numbered):
        found.setdefault((address.number, address.street), address)
        if address.exact and found[address.number, address.street] != address:
            found[address] = address  # its namesake, elsewhere
    return list(found.values())[:RESULTS]


def nearest(state: State, position: Position) -> tuple[Address, float] | None:
    """The nearest address and its distance in metres, unless it is far."""
    lat, lon = position
    rise = NEAR / 110_000
    run = rise / max(math.cos(math.radians(lat)), 0.01)
    rows = state.rows(
        f"SELECT {_COLUMNS} FROM streets INDEXED BY streets_2"
        " WHERE south <= ? AND north >= ? AND west <= ? AND east >= ?",
        [lat + rise, lat - rise, lon + run, lon - run],
    )
    around = [
        (Address(number, Street(*street), Position(*point)), measures.distance(position, point))
        for *street, houses in rows
        for number, *point in json.loads(houses)
        if abs(point[0] - lat) <= rise
    ]
    near = [(address, metres) for address, metres in around if metres <= NEAR]
    return min(near, key=lambda each: (each[1], each[0]), default=None)


def _streets(state: State, typed: list[str]) -> Iterator[tuple[Street, list[House]]]:
    """Those that have every word: whole words before beginnings, then the nearest to the work."""
    words = sorted(spelling.telling(typed), key=len, reverse=True)
    if len("".join(words)) < 2:
        return
    begun = [f" {word} " if word.isdecimal() else f" {word}" for word in words]
    full = [f" {spelling.in_full(word)} " for word in words]
    has_all = " AND ".join(["(instr(words, ?) OR instr(words, ?))"] * len(words))
    missed = " + ".join(["(NOT instr(words, ?))"] * len(words))
    lat, lon = _work(state)
    best = state.rows(
        f"""SELECT rowid FROM streets WHERE {has_all}
        ORDER BY {missed}, abs(south - ?) + abs(west - ?), length(words) LIMIT {_CANDIDATES}""",
        [*(form for pair in zip(begun, full, strict=True) for form in pair), *full, lat, lon],
    )
    for rowid in best:
        [(*street, houses)] = state.rows(f"SELECT {_COLUMNS} FROM streets WHERE rowid = ?", rowid)
        yield Street(*street), json.loads(houses)


def _work(state: State) -> tuple[float | None, float | None]:
    sql = "SELECT lat, lon FROM worksites WHERE NOT withdrawn AND lat NOT NULL ORDER BY rowid DESC"
    return next(iter(state.rows(f"{sql} LIMIT 1")), (None, None))


def _numbered(street: Street, houses: list[House], number: str) -> list[Address]:
    """12 also finds 12 bis and 12 ter, but 12 bis never gives the position of 12."""
    figure = number.split()[0]
    begun = [
        Address(each, street, Position(lat, lon))
        for each, lat, lon in sorted(houses, key=lambda each: (each[0] != number, each[0]))
        if each.partition(" ")[0] == figure and each.upper().startswith(number.upper())
    ]
    return begun or [_whole(street, houses)._replace(number=number, exact=False)]


def _whole(street: Street, houses: list[House]) -> Address:
    _number, lat, lon = sorted(houses, key=lambda each: each[1:])[len(houses) // 2]
    return Address("", street, Position(lat, lon), exact=[each[0] for each in houses] == [""])
