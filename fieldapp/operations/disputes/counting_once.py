"""The remedies for people and places that were recorded twice, or that only seemed to be."""

from itertools import count

from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import derived_id
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.operations.disputes import common


def confirming(leaving: Record) -> str:
    """The type of mark that confirms those whom this one takes out."""
    return "dead" if leaving["type"] == "removed" else "live"


def marks_of(state: State, location_id: str, *types: str) -> list[Record]:
    return [each for each in state.find("mark", location=location_id) if each["type"] in types]


def join_locations(tx: Transaction, kept: Record, spare: Record, same_people: bool) -> None:
    """If they are the same people, the higher count of the two stands."""
    say(tx, "location.same" if same_people else "location.added", kept)
    twice = {
        kind: min(sum(m["people"] for m in marks_of(tx, v["id"], kind)) for v in (kept, spare))
        for kind in ("live", "dead")
    }
    if not same_people:
        _uphold(tx, kept, spare)
    common.merge(tx, "location", kept, spare, ("place", "arrow"))
    for kind, people in twice.items():
        unconfirm(tx, kept["id"], kind, people if same_people else 0)


def renumber(tx: Transaction, kind: str, spare: Record) -> None:
    number = 1 + max(each["number"] for each in tx.find(kind, worksite=spare["worksite"]))
    say(tx, f"{kind}.apart", spare, new=number)
    if kind == "location":
        _uphold(tx, *tx.find(kind, worksite=spare["worksite"], number=spare["number"]))
    elif mark := tx.peek("mark", spare.get("mark")):
        lessen(tx, mark, 0)
    tx.update(kind, spare["id"], {"number": number, "same_as": None})


def join_victims(
    tx: Transaction, kept: Record, spare: Record, chosen: Record, confirmed_twice: bool = False
) -> None:
    """Where both lines are filled in, the `chosen` one's answers stay."""
    say(tx, "victim.same", kept)
    differing = [key for key in _typed() if chosen.get(key) and kept.get(key) != spare.get(key)]
    common.merge(tx, "victim", kept, spare, _typed())
    tx.update("victim", kept["id"], {key: chosen[key] for key in differing})
    if mark := tx.peek("mark", spare.get("mark")):
        lessen(tx, mark, 1)
        elsewhere = (tx.peek("mark", kept["mark"]) or mark)["location"] != mark["location"]
        if confirmed_twice or elsewhere:
            unconfirm(tx, mark["location"], confirming(mark), 1)


def drop_exit(tx: Transaction, location: Record, mark: Record, people: int) -> None:
    """Take `people` off a mark that brought them out, with their lines in the register."""
    say(tx, "exit.dropped", location)
    others = [
        line
        for each in marks_of(tx, location["id"], mark["type"])
        if each["id"] != mark["id"]
        for line in tx.find("victim", mark=each["id"])
    ]
    fold_lines(tx, mark, others, people)
    lessen(tx, mark, people)


def fold_lines(tx: Transaction, mark: Record, others: list[Record], people: int) -> None:
    """Merge that many of a mark's lines in the register into `others`."""
    numbers = {line["number"] for line in others}
    lines = sorted(tx.find("victim", mark=mark["id"]), key=lambda v: v["number"] not in numbers)
    for spare in lines[:people]:
        others = [v for v in others if v["number"] != spare["number"]] + [
            v for v in others if v["number"] == spare["number"]
        ]
        common.merge(tx, "victim", others.pop() if others else spare, spare, _typed())


def confirm_more(tx: Transaction, location: Record, mark: Record, people: int) -> None:
    say(tx, "exit.confirmed", location, people=people)
    # Two tablets that both confirm them write one record, and so confirm them once.
    ids = (derived_id("confirmed", mark["id"], attempt) for attempt in count())
    fields = {"worksite": mark["worksite"], "location": location["id"], "people": people}
    with tx.dated(mark["at"] - 1):
        free = next(each for each in ids if not tx.peek("mark", each))
        tx.create("mark", fields | {"type": confirming(mark)}, record_id=free)
    lessen(tx, mark, 0)
    for line in tx.find("victim", mark=mark["id"]):
        common.keep_apart(tx, "victim", line)


def _uphold(tx: Transaction, *locations: Record) -> None:
    """Say their counts again, so that they clash with a tablet that lowered them."""
    for location in locations:
        for mark in marks_of(tx, location["id"], "live", "dead"):
            lessen(tx, mark, 0)


def unconfirm(tx: Transaction, location_id: str, kind: str, people: int) -> None:
    """From the latest confirmations, so that nobody leaves before being confirmed."""
    for mark in reversed(marks_of(tx, location_id, kind)):
        if taken := min(people, mark["people"]):
            lessen(tx, mark, taken)
            people -= taken


def lessen(tx: Transaction, mark: Record, people: int) -> None:
    """By zero, it says the count again. A merge of worksites takes its own share off later."""
    shared = tx.value("SELECT people FROM redirects WHERE record = ?", [mark["id"]]) or 0
    tx.write("mark", mark["id"], {"people": max(0, mark["people"] - people) + shared})


def _typed() -> list[str]:
    return [field.key for field in definition("app-victim").fields]


def say(tx: Transaction, action: str, record: Record, **words: object) -> None:
    code = tx.get("worksite", record["worksite"])["code"]
    about = {"worksite": record["worksite"]}
    common.say(tx, action, about, code=code, number=record["number"], **words)
