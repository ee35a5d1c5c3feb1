"""The Québec radio log: what was said on the air, and the alerts that it raises.

A call keeps its line as typed. Names are withheld on the way out, so that a victim who is
registered later is withheld too.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from zoneinfo import ZoneInfo

from fieldapp.doctrine import quebec
from fieldapp.doctrine.quebec import Details, Line
from fieldapp.doctrine.speech import listed
from fieldapp.forms.catalogue import definition
from fieldapp.forms.sheet import Page
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.operations.overview import nameless
from fieldapp.operations.pages import page_of
from fieldapp.refusal import Refusal

DISPATCH = "Centrale"


def record(tx: Transaction, typed: str, details: Details | None = None) -> Record:
    """Log a call, even one that lacks details: the log holds what was said."""
    line, details = quebec.read_line(typed), dict(details or {})
    tx.follow(tx.value("SELECT coalesce(max(at), 0) FROM calls WHERE NOT withdrawn"))
    sender, recipient = _parties(line)
    alerts = [code for code in line.codes if quebec.CODES[code].alert]
    call = {
        "typed": typed,
        "details": details,
        "sender": sender,
        "recipient": recipient,
        "text": quebec.words(line, details),
        "meaning": quebec.meaning(line),
        "gist": ", ".join([sender, *line.codes]),
        "alert": "Code rouge" if "Code rouge" in alerts else next(iter(alerts), None),
    }
    return tx.create("call", call, {"action": "call.logged", "gist": call["gist"]})


def _parties(line: Line) -> tuple[str, str]:
    if quebec.from_dispatch(line):
        return DISPATCH, listed(line.units) or "Unités"
    return listed(line.units) or quebec.COMMAND_POST, DISPATCH


def lift(tx: Transaction, call_id: str) -> None:
    call = tx.get("call", call_id)
    if call.get("alert") and not call.get("lifted"):
        says = {"action": "call.lifted", "gist": call["gist"]}
        tx.update("call", call_id, {"lifted": True}, says)


def alerts(state: State) -> list[Record]:
    """Those that nobody has lifted, newest first."""
    found = state.records(
        """SELECT data FROM calls WHERE alert > '' AND NOT coalesce(lifted, 0) AND NOT withdrawn
        ORDER BY +at DESC, clock DESC"""
    )
    return _screened(state, found)


def lines(state: State, start: int | None = None, end: int | None = None) -> list[Record]:
    """Oldest first, from `start` and before `end`. Each has at, sender, recipient and text."""
    found = state.records(
        """SELECT data FROM calls WHERE NOT withdrawn
        AND at >= coalesce(:start, at) AND at < coalesce(:end, at + 1) ORDER BY at, clock, id""",
        {"start": start, "end": end},
    )
    return _screened(state, found)


def latest(state: State, offset: int = 0, size: int = -1) -> list[Record]:
    """Newest first, undone ones included, each with the `reply` due at its time."""
    found = state.records(
        "SELECT data FROM calls ORDER BY at DESC, clock DESC, id DESC LIMIT ? OFFSET ?",
        [size, offset],
    )
    zone = ZoneInfo(state.incident["timezone"])
    return [call | {"reply": _reply(call, zone)} for call in _screened(state, found)]


def _reply(call: Record, zone: ZoneInfo) -> str:
    with suppress(Refusal):
        clock = datetime.fromtimestamp(call["at"], zone)
        return quebec.reply(quebec.read_line(call["typed"]), call["details"], clock)
    return ""


def _screened(state: State, calls: list[Record]) -> list[Record]:
    if not calls:
        return []
    withheld = nameless(state)
    return [call | {"text": withheld(call["text"])} for call in calls]


def heard(state: State) -> Iterator[tuple[int, Line, Details]]:
    """The calls as the board takes them. A line that only a newer version reads is left out."""
    for call in state.find("call"):
        with suppress(Refusal):
            yield call["at"], quebec.read_line(call["typed"]), call["details"]


def board(state: State, now: int) -> quebec.Board:
    return quebec.board(heard(state), now)


def page(state: State) -> Page:
    return page_of(state, definition("app-radio-log"), {"lines": lines(state)}, "")
