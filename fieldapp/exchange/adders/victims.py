"""Rows as lines of the victim register. Only marks count the rescued and the dead: none is made."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from fieldapp.doctrine.text import fold
from fieldapp.exchange import cells
from fieldapp.exchange.adders.victim_rows import Rows
from fieldapp.exchange.batch import DIFFERING, TOTAL, Batch
from fieldapp.exchange.features import Feature
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.journal.state import Record
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

_DAY = 86_400
_COUNTED = N_(
    "These lines count in the register’s totals only. The reports’ counts of rescued, dead,"
    " trapped and missing come from the worksites’ pages, and have not changed."
)
_DEAD = N_(
    "Deceased, but not among the reports’ dead unless marked on the worksite’s page:"
    " no. %(features)s."
)
_PERHAPS_THERE = N_(
    "Their worksite already has unnamed lines, perhaps for the same people."
    " Check its register: no. %(features)s."
)
_RENUMBERED = N_("Given the next number, theirs being taken: no. %(features)s.")
Line = tuple[Feature, Values]


def add_victims(tx: Transaction, batch: Batch) -> None:
    if batch.sector:
        raise Refusal(_("A victim is in the sector of their worksite."), "sector")
    batch.require("worksite")
    existing = tx.find("victim")
    lines = list(_lines(tx, batch))
    _refuse_repeated_sinus(batch, lines)
    new = _unknown(batch, lines, existing)
    _number(batch, new, existing)
    unnamed = {it["worksite"] for it in existing if not (it.get("names") or it.get("sinus"))}
    _link(tx, batch, new, existing)
    for feature, values in new:
        if "mark" not in values:
            batch.note(_COUNTED, feature)
        if values.get("triage") == "dcd" and "mark" not in values:
            batch.note(_DEAD, feature)
        if values["worksite"] in unnamed:
            batch.note(_PERHAPS_THERE, feature)
    for _feature, values in batch.writing(new):
        code = tx.value("SELECT code FROM worksites WHERE id = ?", [values["worksite"]])
        says = {"action": "victim.added", "code": code, "number": values["number"], "minor": True}
        tx.create("victim", {"found_at": tx.at} | values, says)
    batch.added = len(new)


def _lines(tx: Transaction, batch: Batch) -> Iterator[Line]:
    """Two rows alike are two people, told apart by their rank in the whole file."""
    chosen = {each.number for each in batch.chosen}
    rows, unheard = Rows(tx, batch), Rows(tx, replace(batch, _noted={}))
    ranks: Counter[str] = Counter()
    for feature in batch.in_file:
        if any(cells.is_total(batch.described.text(feature, key)) for key in ("names", "worksite")):
            batch.note(TOTAL, feature)
        elif feature.number in chosen:
            with batch.blaming(feature):
                values = rows.read(feature)
            yield feature, values | {"source": _source(values, ranks)}
        else:
            with suppress(Refusal):
                _source(unheard.read(feature), ranks)


def _source(values: Values, ranks: Counter[str]) -> str:
    # A time with no date falls on another day if the file is imported again tomorrow.
    clocks = {key: values[key] % _DAY for key in ("found_at", "pma_at") if key in values}
    alike = digest(canonical(values | clocks))[:32]
    ranks[alike] += 1
    return f"{alike}.{ranks[alike]}"


def _refuse_repeated_sinus(batch: Batch, lines: list[Line]) -> None:
    first: dict[str, int] = {}
    for feature, values in lines:
        sinus = values.get("sinus")
        name = f"SINUS {sinus}"
        if sinus and (other := first.setdefault(fold(sinus), feature.number)) != feature.number:
            with batch.blaming(feature):
                raise Refusal(
                    _(
                        "%(name)s is also given at no. %(other)s.",
                        name=name,
                        other=other,
                    )
                )


def _unknown(batch: Batch, lines: list[Line], existing: list[Record]) -> list[Line]:
    """Surest sign first. A line of the register answers for one row at most."""
    free = {each["id"]: each for each in existing}
    for sign in ("id", "source", "sinus", "names", "number"):
        waiting: dict[object, deque[Record]] = defaultdict(deque)
        for each in free.values():
            waiting[_key(each, sign)].append(each)
        left = []
        for feature, values in lines:
            key = _key(values | {"id": feature.id or feature.properties.get("id")}, sign)
            same = waiting[key] if key else None
            if not same or (sign in ("names", "number") and _is_other(same[0], values)):
                left.append((feature, values))
                continue
            line = free.pop(same.popleft()["id"])
            batch.known += 1
            if sign != "source" and any(line.get(k) != values[k] for k in values if k != "source"):
                batch.note(DIFFERING, feature)
        lines = left
    return lines


def _key(values: Values, sign: str) -> object:
    if not values.get(sign):
        return None
    return values["worksite"] if sign in ("names", "number") else "", fold(str(values[sign]))


def _is_other(line: Record, values: Values) -> bool:
    both = (
        key
        for key in ("names", "sinus", "sex", "age")
        if None not in (line.get(key), values.get(key))
    )
    one_is_dead = line.get("alive") is False and values.get("triage", "dcd") != "dcd"
    return one_is_dead or any(fold(str(line[key])) != fold(str(values[key])) for key in both)


def _link(tx: Transaction, batch: Batch, new: list[Line], existing: list[Record]) -> None:
    """Those brought out by rescuers are the people whom their worksite's import counted."""
    room: dict[tuple[str, str], list[str]] = defaultdict(list)
    taken = Counter(each.get("mark") for each in existing)
    for mark in tx.records(
        """SELECT m.data FROM marks m JOIN locations l ON l.id = location
        WHERE NOT m.withdrawn AND json_extract(l.data, '$.imported')"""
    ):
        room[mark["worksite"], mark["type"]] += [mark["id"]] * (mark["people"] - taken[mark["id"]])
    for feature, values in sorted(new, key=lambda line: line[1].get("triage") == "dcd"):
        if cells.is_yes(batch.described.value(feature, "extracted")):
            kinds = ("removed", "extracted") if values.get("triage") == "dcd" else ("extracted",)
            if kind := next((each for each in kinds if room[values["worksite"], each]), None):
                values |= {"mark": room[values["worksite"], kind].pop(), "alive": kind != "removed"}


def _number(batch: Batch, new: list[Line], existing: list[Record]) -> None:
    taken = {(each["worksite"], each["number"]) for each in existing}
    for feature, values in new:
        if (values["worksite"], values.get("number")) in taken:
            batch.note(_RENUMBERED, feature)
            del values["number"]
        elif "number" in values:
            taken.add((values["worksite"], values["number"]))
    last = dict(sorted(taken))
    for _feature, values in new:
        if "number" not in values:
            values["number"] = last[values["worksite"]] = last.get(values["worksite"], 0) + 1
