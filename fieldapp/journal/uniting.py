"""The values of a record that has absorbed others, and what is written on it afterwards.

An entry made in view of a merge says what it `saw` of each absorbed worksite. Only such an entry
speaks for the whole building: any other speaks for its own side, and cannot close or lower the
other's.
"""

from typing import Any

from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.doctrine.times import MINUTE
from fieldapp.journal import merges
from fieldapp.journal.entry import Values, canonical, digest
from fieldapp.journal.fold import Folded
from fieldapp.journal.history import entries_of
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import Record, State

_OWN = (
    *("id_parts", "sector", "parent", "repaint", "source"),
    *("worksite", "mark", "number", "same_as"),
)
_TEXTS = ("hazard_details", "security")
_URGENT = {"voids": "big", "level_needed": "3", "duration": "short"}


def unite(state: State, kind: str, record: Record, folded: Folded) -> list[Record]:
    """Complete a record from those that it absorbed, and return them."""
    if "merged_into" in record:
        record["own"] = {name: _print(value) for name, value in folded.values.items()}
    others = merges.absorbed_by(state, kind, record["id"])
    for other in others:
        for name, value in other["own"].items():
            if name not in _OWN and value not in _seen(folded, other["id"], name):
                stated = name in record
                record[name] = _both(name, record[name], other[name]) if stated else other[name]
    if others and kind == "worksite":
        record["merged"] = [other["id"] for other in others]
        record["merged_at"] = state.value(
            "SELECT max(at) FROM merges WHERE worksite = ? AND NOT withdrawn AND apart IS NULL",
            [record["id"]],
        )
    return others


def informed(
    state: State, kind: str, record_id: str, changes: Values, says: Values | None, at: int | None
) -> tuple[Values, Values | None]:
    """An entry's changes and sentence, with what they need to outlive a merge or its undoing."""
    if not merges.exist(state):
        return changes, says
    if kind in ("worksite", "step"):
        if not (worksite := _in_view(state, changes.get("worksite", record_id), at)):
            return changes, says
        if kind == "step":
            return changes | {"covers": worksite["merged"]}, says
        saw = {
            other["id"]: [other["own"][name] for name in changes if name in other["own"]]
            for other in merges.absorbed_by(state, kind, record_id)
        }
        return changes, says and says | {"saw": saw}
    if kind == "mark" and "people" in changes and "worksite" not in changes:
        # The new number was worked out from the one shown, which leaves out the people shared.
        shared = state.value("SELECT people FROM redirects WHERE record = ?", [record_id]) or 0
        return changes | {"people": changes["people"] + shared}, says
    if kind == "mark" and (worksite := _in_view(state, changes.get("worksite"), at)):
        changes = changes | {"knew": [worksite["id"], *worksite["merged"]]}
    # What is done at a location, or for a victim, goes back with them if the merge is undone.
    for holder in ("location", "mark", "victim"):
        held = state.peek(holder, changes.get(holder)) if "worksite" in changes else None
        if held and "worksite" in held.get("origins", ()):
            return changes | {"worksite": held["origins"]["worksite"]}, says
    return changes, says


def _in_view(state: State, worksite_id: str | None, at: int | None) -> Record | None:
    """The worksite, if it is a merged one and was so at that time."""
    worksite = state.peek("worksite", worksite_id) or {}
    early = at and at < (worksite.get("merged_at") or 0) - MINUTE
    return worksite if worksite.get("merged") and not early else None


def uncompared(state: State, worksite: Record) -> list[Record]:
    """The marks that its last merge did not see, that did not see it, and that nobody judged."""
    sides = {worksite["id"], *worksite.get("merged", ())}
    made = [
        each
        for each in state.find("merge", worksite=worksite["id"])
        if "saw" in each and {each["kept"], each["absorbed"]} <= sides
    ]
    if not made:
        return []
    last = max(made, key=lambda each: (each["clock"], each["id"]))
    return [
        mark
        for mark in state.find("mark", worksite=worksite["id"])
        if mark["type"] != "possible"
        and mark["id"] not in (last["saw"] or ())
        and not {last["kept"], last["absorbed"]} <= set(mark.get("knew") or ())
        and all(each.entry.creates or each.withdrawn for each in entries_of(state, mark["id"]))
        and state.peek("location", mark["location"])
    ]


def _print(value: object) -> str:
    return digest(canonical(value))[:12]


def _seen(folded: Folded, other_id: str, name: str) -> list[str]:
    """The other's values that someone had in view when they wrote this field."""
    written = (each.entry.says or {} for each in folded.changing(name) if not each.withdrawn)
    return [value for says in written for value in says.get("saw", {}).get(other_id, ())]


def _both(name: str, own: Any, other: Any) -> Any:
    if name in STATED_COUNTS:
        return max(own, other, key=KINDS["worksite"].cautions[name])
    if own in (None, "", []) or _URGENT.get(name, ()) == other:
        return other
    if name == "hazards":
        return list(dict.fromkeys([*own, *(other or ())]))
    if name in _TEXTS and other and other not in own:
        return f"{own} ; {other}"
    return own
