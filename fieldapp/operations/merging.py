"""Making one worksite of two, or saying that they are different."""

from collections.abc import Mapping

from fieldapp.journal import uniting
from fieldapp.journal.entry import canonical, digest
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import twins
from fieldapp.refusal import Refusal


def pair(state: State, kept_id: str, absorbed_id: str) -> tuple[Record, Record]:
    kept, absorbed = (state.get("worksite", each) for each in (kept_id, absorbed_id))
    if kept["id"] == absorbed["id"]:
        raise Refusal(_("These two are already one worksite, %(code)s.", code=kept["code"]))
    if not may_merge(kept, absorbed):
        raise Refusal(_("A sub-site can only be merged with another sub-site."))
    return kept, absorbed


def may_merge(one: Record, other: Record) -> bool:
    return one["id"] != other["id"] and bool(one.get("parent")) == bool(other.get("parent"))


def nearest(state: State, worksite: Record, size: int) -> list[Record]:
    """Those with its code or its address first, then the closest."""
    return state.records(
        """SELECT data FROM worksites WHERE withdrawn = 0 AND id != :id
        AND (parent IS NULL) = :whole ORDER BY code != :code, (street = :street) IS NOT 1,
        abs(lat - :lat) + abs(lon - :lon) NULLS LAST, sector IS NOT :sector, code_order
        LIMIT :size""",
        {key: worksite.get(key) for key in ("id", "code", "street", "lat", "lon", "sector")}
        | {"whole": not worksite.get("parent"), "size": size},
    )


def fingerprint(state: State, *worksite_ids: str) -> str:
    """Changes with the people marked on these worksites."""
    marks = (mark for each in worksite_ids for mark in state.find("mark", worksite=each))
    return digest(canonical([(mark["id"], mark["people"]) for mark in marks]))[:16]


def merge(
    tx: Transaction,
    kept_id: str,
    absorbed_id: str,
    places: Mapping[str, str] | None = None,
    same: Mapping[str, str] | None = None,
    seen: str | None = None,
) -> str:
    """`places` and `same` pair the absorbed worksite's locations and people with the kept one's.

    Left out, they keep the search going: other locations, the same rescues.
    """
    kept, absorbed = pair(tx, kept_id, absorbed_id)
    ids = kept["id"], absorbed["id"]
    if seen not in (None, fingerprint(tx, *ids)):
        raise Refusal(_("Victims were marked meanwhile. Check your answers, then merge again."))
    ours, theirs = (twins.people(tx, each) for each in ids)
    same = twins.likely(ours, theirs) if same is None else same
    _check_people(same, ours, theirs)
    _check_places(tx, places or {}, *ids)
    moving = {kind: tx.find(kind, worksite=ids[1]) for kind in ("location", "victim")}
    fields = {"worksite": ids[0], "kept": ids[0], "absorbed": ids[1]}
    fields["saw"] = [*_compared(tx, kept), *_compared(tx, absorbed)]
    tx.create(
        "merge",
        fields | {"twins": list(twins.twins(ours, theirs, places or {}, same))},
        {"action": "worksite.merged", "code": kept["code"], "former": absorbed["code"]},
    )
    for kind, records in moving.items():
        _renumber(tx, kind, kept, {each["id"] for each in records})
    if kept["code"] != absorbed["code"]:
        tx.update("worksite", ids[0], {"repaint": True})
    return str(ids[0])


def keep_apart(tx: Transaction, one_id: str, other_id: str) -> None:
    one, other = pair(tx, one_id, other_id)
    if one["code"] == other["code"]:
        raise Refusal(_("Two buildings cannot share a code. Rename one."))
    fields = {"worksite": one["id"], "kept": one["id"], "absorbed": other["id"], "apart": True}
    says = {"action": "worksite.distinct", "code": one["code"], "other": other["code"]}
    tx.create("merge", fields, says)


def _compared(state: State, worksite: Record) -> list[str]:
    """Its marks, except those that an earlier merge has left in question."""
    late = uniting.uncompared(state, worksite)
    return [each["id"] for each in state.find("mark", worksite=worksite["id"]) if each not in late]


def _check_people(
    same: Mapping[str, str], ours: list[twins.Person], theirs: list[twins.Person]
) -> None:
    free, asked = ({p.key: p.fate for p in side if p.fate != "trapped"} for side in (ours, theirs))
    for one, other in same.items():
        if asked.get(one, "") != free.pop(other, None):
            raise Refusal(_("Each person can be the same as only one other. Check your answers."))


def _check_places(state: State, places: Mapping[str, str], kept_id: str, absorbed_id: str) -> None:
    free, asked = (
        {each["id"] for each in state.find("location", worksite=side)}
        for side in (kept_id, absorbed_id)
    )
    if not places.keys() <= asked or len(free.intersection(places.values())) != len(places):
        raise Refusal(_("Each V can be the same as only one other. Check your answers."))


def _renumber(tx: Transaction, kind: str, kept: Record, moved: set[str]) -> None:
    """Those that came over keep their number if it is free."""
    records = tx.find(kind, worksite=kept["id"])
    taken = {each["number"] for each in records if each["id"] not in moved}
    last = max((each["number"] for each in records), default=0)
    for each in records:
        if each["id"] in moved and each["number"] in taken:
            last += 1
            says = {"code": kept["code"], "was": each["number"], "number": last}
            tx.update(kind, each["id"], {"number": last}, says | {"action": f"merged.{kind}"})
