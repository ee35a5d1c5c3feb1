"""Giving the relief its brief. Once given, it is frozen and logged."""

from dataclasses import replace

from fieldapp.doctrine import times
from fieldapp.forms.catalogue import definition
from fieldapp.forms.definition import Definition
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import is_blank
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import handover_facts
from fieldapp.operations.pages import page_of


def form(values: Values) -> Definition:
    """With a box for the lines left out, and for the map, only if there are any."""
    fitted = definition("app-handover").fitted(without=[] if "left_out" in values else ["left_out"])
    with_map = definition("app-report-map").sections if "map" in values else ()
    return replace(fitted, sections=fitted.sections + with_map)


def last_incoming(state: State) -> str | None:
    return next((each["values"]["incoming"] for each in reversed(state.find("handover"))), None)


def give(tx: Transaction, typed: Values, map_png: bytes | None = None) -> str:
    """The facts are read here, so a page left open cannot hand over stale ones."""
    number = 1 + tx.value("SELECT coalesce(max(number), 0) FROM handovers WHERE NOT withdrawn")
    chiefs = {key: typed[key] for key in ("outgoing", "incoming")}
    values = handover_facts.known(tx, tx.at) | chiefs | {"notes": typed.get("notes")}
    values["map"] = {"blob": tx.put_blob(map_png)} if map_png else None
    fields = {"number": number, "values": {k: v for k, v in values.items() if not is_blank(v)}}
    says = {"action": "handover.given", "number": number, **chiefs}
    return str(tx.create("handover", fields, says)["id"])


def page(state: State, brief: Record) -> Page:
    at = times.show_time(brief["at"], state.incident["timezone"])
    subject = _("No. %(number)s, given %(time)s", number=brief["number"], time=at)
    return page_of(state, form(brief["values"]), brief["values"], subject)
