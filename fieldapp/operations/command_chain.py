"""Who commands the operation (the COS), and who did before."""

from fieldapp.doctrine.text import clean, fold
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.refusal import Refusal

LONGEST = 80


def history(state: State) -> list[Record]:
    """Each taking of command, oldest first, with `call_sign` and `at`."""
    return state.find("command")


def current(state: State) -> Record | None:
    return next(reversed(history(state)), None)


def holds(state: State, call_sign: str) -> bool:
    holder = current(state)
    return holder is not None and fold(holder["call_sign"]) == fold(call_sign)


def take(tx: Transaction, call_sign: str) -> None:
    """Nothing is written if this call sign already commands, so a message may repeat it."""
    call_sign = " ".join(clean(call_sign or "").split())
    if not call_sign:
        raise Refusal(_("Give the call sign of whoever takes command."), "call_sign")
    if len(call_sign) > LONGEST:
        message = _("A call sign has %(limit)s characters at most.", limit=LONGEST)
        raise Refusal(message, "call_sign")
    if holds(tx, call_sign):
        return
    if holder := current(tx):
        tx.follow(holder["at"])
    says = {"action": "command.taken", "call_sign": call_sign}
    tx.create("command", {"call_sign": call_sign}, says)
