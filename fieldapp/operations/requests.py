"""Requests for means, from the asking to the arrival."""

import json
from collections.abc import Sequence

from fieldapp.doctrine import times
from fieldapp.forms.asks import Ask, asked
from fieldapp.forms.definition import Definition, Text
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Condition, Record, State, all_of
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import sectors, teams
from fieldapp.operations.subjects import Subject
from fieldapp.refusal import Refusal

STATES = {
    "asked": N_("Asked for"),
    "granted": N_("Granted"),
    "arrived": N_("Arrived"),
    "refused": N_("Refused"),
    "cancelled": N_("Cancelled"),
}
OPEN = ("asked", "granted")
_IS_OPEN: Condition = ("r.state IN (?, ?)", [*OPEN])
_SECTOR = "coalesce(r.sector, w.sector)"


def outstanding(state: State, scope: str = sectors.WHOLE_INCIDENT) -> list[Record]:
    """Oldest first. Each has its `label`, its `place`, and as `quantity` what is still to come."""
    return _found(state, all_of([_IS_OPEN, sectors.within(state, scope, _SECTOR)]), "r.at, r.clock")


def outstanding_for(state: State, subject: Subject) -> list[Record]:
    """Its own, and those of what lies within it."""
    if subject.kind in ("incident", "sector"):
        return outstanding(state, subject.scope(state))
    here: Condition = ("? IN (w.id, w.parent)", [subject.fields(state)["worksite"]])
    return _found(state, all_of([_IS_OPEN, here]), "r.at, r.clock")


def ended(state: State, offset: int = 0, size: int = -1) -> list[Record]:
    where = (f"NOT {_IS_OPEN[0]}", _IS_OPEN[1])
    return _found(state, where, f"r.at DESC, r.clock DESC LIMIT {size:d} OFFSET {offset:d}")


def get(state: State, request_id: str) -> Record:
    return _found(state, ("r.id = ?", [state.get("request", request_id)["id"]]), "r.at")[0]


def _found(state: State, condition: Condition, order: str) -> list[Record]:
    rows = state.rows(
        f"""SELECT r.data, w.code, {_SECTOR} FROM requests r
        LEFT JOIN worksites w ON w.id = r.worksite
        WHERE NOT r.withdrawn AND {condition[0]} ORDER BY {order}""",
        condition[1],
    )
    return [_shown(state, json.loads(data), code, sector) for data, code, sector in rows]


def _shown(state: State, request: Record, code: str | None, sector: str | None) -> Record:
    coming = request["wanted"] - request.get("arrived", 0)
    return request | {
        "label": str(Text(*request["name"])),
        "place": code or sectors.scope_title(state, sector or sectors.WHOLE_INCIDENT),
        "in_sector": sector,
        "quantity": request["wanted"] if request["state"] == "arrived" else coming,
    }


def needs(state: State, requests: Sequence[Record]) -> str:
    """A line for each, for a report."""

    def line(each: Record) -> str:
        notes = [each["place"], each.get("details"), _(STATES[each["state"]]).lower()]
        if each["state"] == "granted" and each.get("eta"):
            eta = times.show_time(each["eta"], state.incident["timezone"])
            notes[-1] = _("expected %(time)s", time=eta)
        return f"{each['quantity']} × {each['label']} ({', '.join(filter(None, notes))})"

    return "\n".join(map(line, requests))


def record(
    tx: Transaction, subject: Subject, form: Definition, keys: Sequence[str], issue: Record
) -> None:
    """Track what these fields of an issued document ask for, less what it only corrects."""
    corrected = tx.peek("issue", issue.get("corrects"))
    before = {
        a.means: a.quantity for a in asked(form, keys, corrected["values"] if corrected else {})
    }
    for each in asked(form, keys, issue["values"]):
        if each.means not in before:
            ask(tx, subject, each)
        elif each.quantity > before[each.means]:
            add(tx, subject, each._replace(quantity=each.quantity - before[each.means]))


def ask(tx: Transaction, subject: Subject, wanted: Ask) -> None:
    """The number asked for is a total: only what exceeds the open requests is a new one."""
    same = [each for each in outstanding_for(tx, subject) if each["means"] == wanted.means]
    more = wanted.quantity - sum(each["quantity"] for each in same)
    if more > 0:
        add(tx, subject, wanted._replace(quantity=more))
    else:
        details = {} if same[0].get("details") else {"details": wanted.details}
        _change(tx, same[0], "repeated", {"repeated_at": tx.at, **details})


def add(tx: Transaction, subject: Subject, wanted: Ask) -> str:
    """A request in addition to any that is open."""
    fields = {"means": wanted.means, "name": wanted.label, "details": wanted.details}
    fields_now: Values = fields | {"wanted": wanted.quantity, "state": "asked"}
    says = _says("asked", wanted.label, wanted.quantity, subject.label(tx))
    return str(tx.create("request", fields_now | subject.fields(tx), says)["id"])


def grant(tx: Transaction, request_id: str, minutes: int | None) -> None:
    eta = None if minutes is None else tx.at + minutes * times.MINUTE
    _change(tx, _open(tx, request_id), "granted", {"state": "granted", "eta": eta}, minutes=minutes)


def end(tx: Transaction, request_id: str, how: str) -> None:
    """`how` is "refused" or "cancelled"."""
    _change(tx, _open(tx, request_id), how, {"state": how})


def arrive(tx: Transaction, request_id: str, team: Values | None = None) -> None:
    """One unit arrives, and becomes this team. With no team, all that was awaited has come."""
    request = _open(tx, request_id)
    come = 1 if team else request["quantity"]
    changes: Values = {"arrived": request.get("arrived", 0) + come}
    if come >= request["quantity"]:
        changes["state"] = "arrived"
    _change(tx, request | {"quantity": come}, "arrived", changes)
    if team:
        teams.create(tx, team | {"state": "available"})


def _open(state: State, request_id: str) -> Record:
    request = get(state, request_id)
    if request["state"] not in OPEN:
        stated = _(STATES[request["state"]]).lower()
        raise Refusal(_("This request is no longer open: %(state)s.", state=stated))
    return request


def _change(tx: Transaction, request: Record, action: str, changes: Values, **more: object) -> None:
    says = _says(action, request["name"], request["quantity"], Subject.of(request).label(tx))
    tx.update("request", request["id"], changes, says | more)


def _says(action: str, name: Sequence[str], quantity: int, subject: str) -> Values:
    return {"action": f"request.{action}", "name": name, "quantity": quantity, "subject": subject}
