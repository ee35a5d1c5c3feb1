"""Rapid-clearance marks: C where nobody is left, D where only the dead are."""

from fieldapp.doctrine import sketch_figures, times
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import timeline
from fieldapp.journal.transaction import Transaction
from fieldapp.language import N_, _
from fieldapp.operations import victims
from fieldapp.refusal import NotFound, Refusal

MEANINGS = {"C": N_("Clear: nobody is left"), "D": N_("Only deceased victims are left")}


def of(state: State, worksite_id: str) -> list[Record]:
    """Oldest first. Each has `letter`, `team` (a name), `at`, and perhaps `place`."""
    return [each for each in state.find("clearance", worksite=worksite_id) if not each.get("gone")]


def get(state: State, clearance_id: str) -> Record:
    mark = state.get("clearance", clearance_id)
    if mark.get("gone"):
        raise NotFound(_("That mark was removed. The log can bring it back."))
    return mark


def add(tx: Transaction, worksite_id: str, values: Values) -> str:
    """`values`: letter, team, and the place if only a part of the worksite was searched.

    A mark that contradicts the counts is kept, since it may be on the wall. It changes no count.
    """
    worksite = tx.get("worksite", worksite_id)
    fields = {key: values.get(key) or None for key in ("letter", "team", "place")}
    if fields["letter"] not in MEANINGS:
        raise Refusal(_("“%(text)s” is not one of the choices.", text=fields["letter"]), "letter")
    says = {"action": "clearance.added", "code": worksite["code"], **fields}
    return str(tx.create("clearance", fields | {"worksite": worksite_id}, says)["id"])


def remove(tx: Transaction, clearance_id: str) -> None:
    mark = get(tx, clearance_id)
    code = tx.get("worksite", mark["worksite"])["code"]
    says = {"action": "clearance.removed", "code": code, "letter": mark["letter"]}
    tx.update("clearance", clearance_id, {"gone": True}, says)


def contradiction(state: State, mark: Record) -> str | None:
    """Why a mark for the whole worksite disagrees with its counts as they stand, if it does."""
    if mark.get("place"):
        return None
    worksite = state.get("worksite", mark["worksite"])
    sites = [worksite, *state.find("worksite", parent=worksite["id"])]
    counts = [timeline(state, site).headcount for site in sites]
    spots = [spot for site in sites for spot in victims.locations(state, site["id"])]
    if any(count.trapped for count in counts):
        return _("A live victim is still trapped here.")
    if any(count.missing_at_least for count in counts):
        return _("Someone is still missing here.")
    if any(not spot.mark.lines for spot in spots):
        return _("A V still marks possible victims here.")
    bodies = any(spot.mark.dead for spot in spots) or any(each.dead_unmarked for each in counts)
    if mark["letter"] == "C" and bodies:
        return _("A body has not been removed from here.")
    return None


def figure(state: State, mark: Record) -> sketch_figures.Figure:
    day = times.show_day(mark["at"], state.incident["timezone"])
    return sketch_figures.clearance(mark["letter"], mark.get("team") or "", day)
