"""Rapid-clearance marks: C where nobody is left, D where only the dead are."""

from fieldapp.doctrine import sketch_figures, times
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import victims
from fieldapp.refusal import Refusal

MEANINGS = {"C": N_("Clear: nobody is left"), "D": N_("Only deceased victims are left")}


def of(state: State, worksite_id: str) -> list[Record]:
    """Oldest first. Each has `letter`, `team` (a name), `at`, and perhaps `place`."""
    return [each for each in state.find("clearance", worksite=worksite_id) if not each.get("gone")]


def add(tx: Transaction, worksite_id: str, values: Values) -> str:
    """`values`: letter, team, and the place if only a part of the worksite was searched."""
    worksite = tx.get("worksite", worksite_id)
    fields = {key: values.get(key) or None for key in ("letter", "team", "place")}
    if fields["letter"] not in MEANINGS:
        raise Refusal(_("“%(text)s” is not one of the choices.", text=fields["letter"]), "letter")
    if reason := contradiction(tx, worksite, fields):
        advice = _("If the mark is for one part of the worksite, name that part.")
        raise Refusal(f"{reason} {advice}", "letter")
    says = {"action": "clearance.added", "code": worksite["code"], **fields}
    return str(tx.create("clearance", fields | {"worksite": worksite_id}, says)["id"])


def remove(tx: Transaction, clearance_id: str) -> None:
    mark = tx.get("clearance", clearance_id)
    code = tx.get("worksite", mark["worksite"])["code"]
    says = {"action": "clearance.removed", "code": code, "letter": mark["letter"]}
    tx.update("clearance", clearance_id, {"gone": True}, says)


def contradiction(state: State, worksite: Record, mark: Values) -> str | None:
    """Why a mark for the whole worksite disagrees with its counts, if it does."""
    if mark.get("place"):
        return None
    sites = [worksite, *state.find("worksite", parent=worksite["id"])]
    if any(site["trapped"] for site in sites):
        return _("A live victim is still trapped here.")
    spots = (spot for site in sites for spot in victims.locations(state, site["id"]))
    if mark["letter"] == "C" and any(spot.mark.dead for spot in spots):
        return _("A body is still marked here.")
    return None


def figure(state: State, mark: Record) -> sketch_figures.Figure:
    day = times.show_day(mark["at"], state.incident["timezone"])
    return sketch_figures.clearance(mark["letter"], mark.get("team") or "", day)
