"""The victim register (gestion des victimes). Names stay here: the log never holds one."""

import json
from typing import NamedTuple

from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.forms.types import show
from fieldapp.journal.entry import Values
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import Record, State, all_of
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import sectors, worksite_list
from fieldapp.operations.pages import page_of
from fieldapp.refusal import Refusal

TRIAGE = ("dcd", "ua", "ur", "imp")
UNTRIAGED = "none"
_JOINED = "victims v JOIN worksites w ON w.id = v.worksite WHERE v.withdrawn = 0"


class Totals(NamedTuple):
    dcd: int = 0
    ua: int = 0
    ur: int = 0
    imp: int = 0
    untriaged: int = 0

    @property
    def total(self) -> int:
        """Victims are DCD + UA + UR + IMP; those not yet triaged are shown apart."""
        return self.dcd + self.ua + self.ur + self.imp


def open_line(tx: Transaction, worksite: Record, mark: Record, found_at: int) -> str:
    """The line of someone whom a mark brings out."""
    alive = mark["type"] == "extracted"
    fields = {"mark": mark["id"], "alive": alive, "found_at": found_at}
    line = _new_line(tx, worksite) | fields | {"triage": None if alive else "dcd"}
    return str(tx.create("victim", line)["id"])


def add(tx: Transaction, worksite_id: str, values: Values) -> str:
    """Someone met at a worksite who did not need freeing. No report counts them as rescued."""
    worksite = tx.get("worksite", worksite_id)
    if values.get("triage") == "dcd":
        raise Refusal(
            _("Mark a death on the worksite’s page, so that the reports count it."), "triage"
        )
    line = _typed(values) | _new_line(tx, worksite) | {"found_at": values.get("found_at") or tx.at}
    says = {"action": "victim.added", "code": worksite["code"], "number": line["number"]}
    return str(tx.create("victim", line, says)["id"])


def change(tx: Transaction, victim_id: str, changes: Values) -> None:
    victim = tx.get("victim", victim_id)
    if victim.get("alive") is False and changes.get("triage", "dcd") != "dcd":
        raise Refusal(
            _("This line comes from a body removed. If that was a slip, undo it in the history."),
            "triage",
        )
    code = tx.get("worksite", victim["worksite"])["code"]
    says = {"action": "victim.changed", "code": code, "number": victim["number"]}
    if changes.get("triage"):
        says |= {"action": "victim.triaged", "triage": changes["triage"].upper()}
    tx.update("victim", victim_id, _typed(changes), says)


def _typed(values: Values) -> Values:
    return {f.key: values[f.key] for f in definition("app-victim").fields if f.key in values}


def _new_line(state: State, worksite: Record) -> Values:
    last = state.value(
        "SELECT max(number) FROM victims WHERE worksite = ? AND NOT withdrawn", [worksite["id"]]
    )
    return {"worksite": worksite["id"], "number": (last or 0) + 1}


@remembered
def totals(state: State, scope: str) -> Totals:
    where, parameters = sectors.within(state, scope)
    rows = state.rows(
        f"SELECT triage, count(*) FROM {_JOINED} AND {where} GROUP BY triage", parameters
    )
    return Totals(**{triage or "untriaged": people for triage, people in rows})


def lines(
    state: State, scope: str, search: str = "", triage: str = "", offset: int = 0, size: int = -1
) -> list[Record]:
    """Newest first, each with its worksite's `code`."""
    parts = [
        sectors.within(state, scope),
        *worksite_list.matching(state, search, "w.id", "v.search"),
    ]
    if triage:
        parts.append(("triage IS ?", [None if triage == UNTRIAGED else triage]))
    where, parameters = all_of(parts)
    rows = state.rows(
        f"""SELECT v.data, code FROM {_JOINED} AND {where}
        ORDER BY v.at DESC, v.clock DESC LIMIT ? OFFSET ?""",
        [*parameters, size, offset],
    )
    return [json.loads(data) | {"code": code} for data, code in rows]


def handed_to(victim: Record) -> str:
    receiver = show(definition("app-victim").field("handed_to"), victim.get("handed_to"), "UTC")
    return ", ".join(filter(None, (receiver, victim.get("receiver"))))


def page(state: State, scope: str, now: int) -> Page:
    rows = [
        line
        | {"worksite": line["code"], "handed_to": handed_to(line)}
        | {"names": " · ".join(filter(None, (line.get("names"), _sinus(line))))}
        | {triage: line.get("triage") == triage for triage in TRIAGE}
        for line in reversed(lines(state, scope))
    ]
    sums = totals(state, scope)
    subject = sectors.scope_title(state, scope)
    values = {"sector": subject, "date": now, "victims": rows, "total": sums.total}
    return page_of(state, definition("sd-victim-register"), values | sums._asdict(), subject)


def _sinus(victim: Record) -> str | None:
    return f"SINUS {victim['sinus']}" if victim.get("sinus") else None
