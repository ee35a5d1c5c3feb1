"""People marked on one half of a merged worksite, whom the merge did not compare with the other."""

from collections.abc import Iterator
from functools import partial

from fieldapp.journal import uniting
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _, ngettext
from fieldapp.operations.consistency import mark_at
from fieldapp.operations.disputes import LIVES, Dispute, Remedy, common, people
from fieldapp.operations.disputes import counting_once as once

_ALIKE = {"dead": ("dead", "died"), "died": ("dead", "died")}
_EXITS = ("extracted", "died", "removed")


def unseen_by_merge(state: State) -> Iterator[Dispute]:
    """One question at a time for a worksite: exits first, since they free a confirmation."""
    for worksite in state.records(
        """SELECT data FROM worksites WHERE NOT withdrawn AND id IN
        (SELECT kept FROM redirects WHERE kind = 'worksite') ORDER BY id"""
    ):
        late = uniting.uncompared(state, worksite)
        if not late or people.questions(state, worksite):
            continue
        for mark in sorted(late, key=lambda each: (each["type"] not in _EXITS, -each["at"])):
            if others := _on_other_half(state, mark):
                yield _dispute(state, worksite, mark, others)
                break


def _on_other_half(state: State, mark: Record) -> list[Record]:
    return [
        each
        for each in state.find("mark", worksite=mark["worksite"])
        if each["type"] in _ALIKE.get(mark["type"], (mark["type"],))
        and (_half(each) != _half(mark) or ("knew" in each and "knew" not in mark))
        and state.peek("location", each["location"])
    ]


def _half(mark: Record) -> str:
    return str(mark.get("origins", {}).get("worksite", mark["worksite"]))


def _dispute(state: State, worksite: Record, mark: Record, others: list[Record]) -> Dispute:
    answer = partial(_answer, mark=mark, others=others)
    remedies = [Remedy("others", _("Other people: count them all"), partial(answer, shared=0))]
    if shared := _shareable(state, mark, others):
        label = ngettext("%(num)s was already counted", "%(num)s were already counted", shared)
        remedies.append(Remedy("same", label, partial(answer, shared=shared)))
    return Dispute(
        f"late/{mark['id']}",
        _("%(code)s: were these people marked twice?", code=worksite["code"]),
        [
            common.side(
                each,
                people.mark_text(state, worksite, state.get("location", each["location"]), each),
            )
            for each in (mark, *others)
        ],
        remedies,
        note=_(
            "The first mark was made without knowing of the merge. All count for now: a rescue or"
            " a death counted twice would make the missing too few."
        ),
        worksites=[worksite["id"]],
        rank=LIVES,
        facts=[shared, [(each["id"], each["people"]) for each in (mark, *others)]],
    )


def _shareable(state: State, mark: Record, others: list[Record]) -> int:
    """The higher count stays, and nobody is left having come out without being confirmed."""
    painted = mark_at(state, state.get("location", mark["location"]))
    there = {"live": painted.live, "dead": painted.dead, "died": painted.dead}
    most = min(mark["people"], sum(each["people"] for each in others))
    return int(min(most, there.get(mark["type"], most)))


def _answer(tx: Transaction, mark: Record, others: list[Record], shared: int) -> None:
    """Every count is said again, so that another answer given elsewhere clashes with it."""
    location = tx.get("location", mark["location"])
    if not shared:
        once.say(tx, "late.others", location)
        once.lessen(tx, mark, 0)
        return
    once.say(tx, "late.same", location, people=shared)
    lines = [line for each in others for line in tx.find("victim", mark=each["id"])]
    once.fold_lines(tx, mark, lines, shared)
    once.lessen(tx, mark, shared)
    for each in others:
        once.lessen(tx, each, 0)
    if mark["type"] in _EXITS and all(each["location"] != location["id"] for each in others):
        _unconfirm(tx, mark, shared)


def _unconfirm(tx: Transaction, leaving: Record, shared: int) -> None:
    """Those who left from another V are not still at this one, unless that is asked next."""
    kind, place = once.confirming(leaving), leaving["location"]
    late = uniting.uncompared(tx, tx.get("worksite", leaving["worksite"]))
    if not any((m["type"], m["location"]) == (kind, place) and _on_other_half(tx, m) for m in late):
        once.unconfirm(tx, place, kind, shared)


FINDERS = [unseen_by_merge]
