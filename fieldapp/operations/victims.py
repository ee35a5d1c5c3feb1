"""Victim locations and their marks. Bringing someone out opens a line in the register."""

from typing import NamedTuple

from fieldapp.doctrine.marking import EFFECTS, VictimMark
from fieldapp.forms.types import COUNT_LIMIT
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import register
from fieldapp.operations.consistency import acting_on, mark_at
from fieldapp.refusal import Refusal


class Location(NamedTuple):
    record: Record
    mark: VictimMark


def locations(state: State, worksite_id: str) -> list[Location]:
    found = sorted(state.find("location", worksite=worksite_id), key=lambda each: each["number"])
    return [Location(record, mark_at(state, record)) for record in found]


def add_location(tx: Transaction, worksite_id: str, values: Values) -> str:
    """`values`: live, dead, place, arrow. With no count it is a bare V: possible victims."""
    with acting_on(tx, worksite_id) as worksite:
        used = [each["number"] for each in tx.find("location", worksite=worksite["id"])]
        fields = {"place": values.get("place"), "arrow": values.get("arrow")}
        location = tx.create(
            "location", fields | {"worksite": worksite_id, "number": max(used, default=0) + 1}
        )
        confirmed = {kind: values[kind] for kind in ("live", "dead") if values.get(kind)}
        for kind, people in (confirmed or {"possible": 1}).items():
            add_mark(tx, worksite, location, kind, people)
    return str(location["id"])


def describe_location(tx: Transaction, location_id: str, changes: Values) -> None:
    location = tx.get("location", location_id)
    code = tx.get("worksite", location["worksite"])["code"]
    says = {"action": "location.changed", "code": code, "location": location["number"]}
    described: Values = {key: changes[key] for key in ("place", "arrow") if key in changes}
    tx.update("location", location_id, described, says)


def mark(tx: Transaction, location_id: str, kind: str, people: int = 1) -> list[str]:
    """Record one of marking.EFFECTS at a location. Returns the register lines that it opened."""
    if kind not in EFFECTS:
        raise Refusal(_("“%(text)s” is not one of the choices.", text=kind))
    location = tx.get("location", location_id)
    with acting_on(tx, location["worksite"]) as worksite:
        added = add_mark(tx, worksite, location, kind, people)
    if kind not in ("extracted", "removed"):
        return []
    return [
        register.open_line(tx, worksite, added, found_at) for found_at in _found_times(tx, added)
    ]


def add_mark(tx: Transaction, worksite: Record, location: Record, kind: str, people: int) -> Record:
    if not 1 <= people <= COUNT_LIMIT:
        raise Refusal(_("A mark is for 1 to %(limit)s people.", limit=COUNT_LIMIT))
    fields = {
        "worksite": worksite["asked"],
        "location": location["id"],
        "type": kind,
        "people": people,
    }
    says = {
        "action": f"mark.{kind}",
        "code": worksite["code"],
        "location": location["number"],
        "people": people,
    }
    return tx.create("mark", fields, says)


def _found_times(state: State, leaving: Record) -> list[int]:
    """When each person whom this mark brings out was confirmed: first found, first out."""
    live: list[int] = []
    dead: list[int] = []
    for each in state.find("mark", location=leaving["location"]):
        people, kind = each["people"], each["type"]
        if kind in ("live", "dead"):
            (live if kind == "live" else dead).extend([each["at"]] * people)
        elif kind != "possible":
            source = dead if kind == "removed" else live
            taken, source[:] = source[:people], source[people:]
            if each["id"] == leaving["id"]:
                return taken
            if kind == "died":
                dead.extend(taken)
    return []
