"""The tablets that share an incident: their names, their sectors, and what every exchange calls."""

from typing import Any, NamedTuple

from fieldapp.journal.entry import Values, derived_id
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction, is_closed
from fieldapp.language import _
from fieldapp.operations import clocks, news, survey, tablet_ranges


class Tablet(NamedTuple):
    device: str
    name: str
    sectors: list[str]  # the ids of those it runs
    chosen: bool  # by someone; otherwise they are those it has worked in
    retired: bool


def record_id(device: str) -> str:
    return derived_id("tablet", device)


def every(state: State) -> list[Tablet]:
    records = state.find("tablet")
    traces = survey.traces(state) if records else {}
    return [
        Tablet(
            it["device"],
            it.get("name") or _unnamed(it["device"]),
            it.get("sectors") or sorted(traces.get(it["device"], survey.Trace()).sectors),
            bool(it.get("sectors")),
            bool(it.get("retired")),
        )
        for it in records
    ]


def name_of(state: State, device: str) -> str:
    return (state.peek("tablet", record_id(device)) or {}).get("name") or _unnamed(device)


def enrol(store: Store) -> None:
    """Make this tablet known, with numbers of its own in hand. Mostly there is nothing to do."""
    with store.reading() as state:
        known = state.peek("tablet", record_id(store.device))
        if is_closed(state) or (known and not tablet_ranges.needs_care(state, store.device)):
            return
    store.submit(Submission(), _enrol)


def change(tx: Transaction, device: str, changes: Values) -> None:
    """`changes`: name, sectors (none: those it has worked in)."""
    allowed: Values = {key: changes[key] for key in ("name", "sectors") if key in changes}
    name = allowed.get("name") or name_of(tx, device)
    tx.update("tablet", record_id(device), allowed, {"action": "tablet.changed", "name": name})


def retire(tx: Transaction, device: str, retired: bool = True) -> None:
    """No more news is expected from it. Its numbers stay its own: they may be on walls."""
    says = {"action": "tablet.retired" if retired else "tablet.back", "name": name_of(tx, device)}
    tx.update("tablet", record_id(device), {"retired": retired}, says)


def heard(store: Store) -> dict[str, Any]:
    """What to send beside entries. Take it before reading them, so that they cover it."""
    with store.reading() as state:
        return news.message(state, store.device, store.now())


def hear(store: Store, heard: object) -> None:
    """Note another tablet's `heard`, once the entries that came with it are stored."""
    with store.writing() as state:
        news.take(state, store.device, store.now(), heard)


def saw_clock(store: Store, device: str, their_now: float) -> None:
    """On a live link, the other tablet has just given its time."""
    if device != store.device and 0 <= their_now < 2**40:
        with store.writing() as state:
            clocks.measure(state, device, int(their_now), store.now())


def _enrol(tx: Transaction) -> None:
    if not tx.peek("tablet", record_id(tx.device)):
        tx.create("tablet", {"device": tx.device}, record_id=record_id(tx.device))
    tablet_ranges.care(tx)


def _unnamed(device: str) -> str:
    return _("Tablet %(id)s", id=device[:4].upper())
