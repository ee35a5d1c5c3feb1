"""One field, given different values on two tablets."""

from collections.abc import Iterator
from functools import partial

from fieldapp.doctrine.headcount import STATED_COUNTS
from fieldapp.forms.types import is_blank
from fieldapp.journal.entry import Entry, Values
from fieldapp.journal.fold import Amended, Folded, fold
from fieldapp.journal.history import entries_of
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import LANGUAGES, _, speaking
from fieldapp.operations import amendments, log
from fieldapp.operations.disputes import (
    LIVES,
    PAPER,
    WORK,
    Dispute,
    Link,
    Remedy,
    Side,
    wording,
)

# Either value will do, so nobody is asked.
_BOOKKEEPING = {
    "pin",
    "repaint",
    "classified",
    "source",
    "signature",
    "submission",
    "archived",
    "released",
    "device",
    "worksite",
}
# Settled as one, so that no tap leaves a backwards period or a code from another sector.
_TOGETHER = {
    "worksite": ("sector", "id_parts"),
    "period": ("start", "end"),
    "sketch": ("background", "footprint"),
}
_VERDICTS = ("same_as", "people")  # written only by remedies
_PAGES = {"sketch": ("sketches.show", "sketch_id"), "draft": ("documents.show", "ref")}


def clashes(state: State) -> Iterator[Dispute]:
    verdicts: dict[tuple[str, ...], Dispute] = {}
    for kind, record, folded in _clashing(state):
        asked = set()
        for name, rivals in sorted(folded.clashes.items()):
            together = _TOGETHER.get(kind, ())
            names = together if name in together else (name,)
            if name in _VERDICTS:
                keys = tuple(sorted({entry.submission for entry in rivals}))
                verdicts[keys] = _settled_twice(state, record, keys)
            elif names not in asked and _matters(state, kind, record, name, rivals):
                asked.add(names)
                yield _dispute(state, kind, record, folded, name, names)
    yield from verdicts.values()


def _clashing(state: State) -> Iterator[tuple[str, Record, Folded]]:
    for kind, record_id in state.rows(
        """SELECT (SELECT kind FROM journal j WHERE j.record = c.record LIMIT 1), record
        FROM clashes c GROUP BY record ORDER BY record"""
    ):
        if record := state.peek(kind, record_id):
            yield kind, record, fold(entries_of(state, record_id), KINDS[kind].cautions)


def _matters(state: State, kind: str, record: Record, name: str, rivals: list[Entry]) -> bool:
    if name in _BOOKKEEPING or all(is_blank(entry.changes[name]) for entry in rivals):
        return False
    if record["withdrawn"] or kind in ("merge", "range", "clock_notice"):
        return False
    if kind == "draft":
        return not (record.get("discarded") or state.find("issue", draft=record["id"]))
    return name in ("gone", "removed") or not (record.get("gone") or record.get("removed"))


def _dispute(
    state: State, kind: str, record: Record, folded: Folded, name: str, names: tuple[str, ...]
) -> Dispute:
    rivals = [each for each in folded.entries if each.entry in folded.clashes[name]]
    sides = []
    for rival in rivals:
        values = {key: rival.entry.changes.get(key, _before(folded, rival, key)) for key in names}
        run = partial(_choose, kind=kind, record=record, values=values, at=rival.at)
        shown = all(values[key] == folded.values.get(key) for key in names)
        remedy = Remedy(rival.entry.id, _("Keep this"), run)
        text = _answer(state, kind, record, values)
        sides.append(Side(text, rival.entry.author, rival.at, shown, remedy))
    worksite = record["id"] if kind == "worksite" else record.get("worksite")
    cautious = name in KINDS[kind].cautions
    page = _PAGES.get(kind)
    return Dispute(
        f"clash/{record['id']}/{names[0]}",
        _question(state, kind, record, names),
        sides,
        links=[Link(_("Open"), page[0], {page[1]: record["id"]})] if page else [],
        note=_("Until this is settled, the more cautious value is used.") if cautious else "",
        worksites=[worksite] if worksite else [],
        rank=PAPER if page else LIVES if cautious and kind == "worksite" else WORK,
    )


def _before(folded: Folded, rival: Amended, name: str) -> object:
    """What a field held for an entry that did not change it."""
    own = [
        each
        for each in folded.changing(name)
        if each.entry.creates
        or (each.entry.device == rival.entry.device and each.entry.order < rival.entry.order)
    ]
    return own[-1].entry.changes[name] if own else None


def _question(state: State, kind: str, record: Record, names: tuple[str, ...]) -> str:
    titles = [
        wording.field(state, kind, record, name).title for name in names if name != "footprint"
    ]
    return " · ".join(filter(None, (wording.subject(state, kind, record), ", ".join(titles))))


def _answer(state: State, kind: str, record: Record, values: Values) -> str:
    return ", ".join(
        wording.value(state, kind, wording.field(state, kind, record, name), given)
        for name, given in values.items()
        if name != "footprint"
    )


def _choose(tx: Transaction, kind: str, record: Record, values: Values, at: int) -> None:
    counted = kind == "worksite" and values.keys() <= set(STATED_COUNTS)
    words = {}
    for language in LANGUAGES:
        with speaking(language):
            words[language] = _question(tx, kind, record, tuple(values))
            if counted:  # other answers may be names, which the log never holds
                words[language] += f" → {_answer(tx, kind, record, values)}"
    # A count was true when it was given: dated now, it would forget the rescues made since.
    with tx.dated(at if counted else tx.at):
        tx.update(kind, record["id"], values, {"action": "settled.field", "what": words})


def _settled_twice(state: State, record: Record, submissions: tuple[str, ...]) -> Dispute:
    def keep(tx: Transaction, kept: str) -> None:
        for other in submissions:
            if other != kept:
                amendments.undo(tx, other)

    sides = [
        Side(line["text"], line["author"], line["at"], remedy=remedy)
        for key in submissions
        for remedy in [Remedy(key, _("Keep this"), partial(keep, kept=key))]
        for line in log.lines_of(state, key)[:1]
    ]
    return Dispute(
        f"verdicts/{'/'.join(submissions)}",
        _("Two tablets settled one question differently"),
        sides,
        note=_("Keeping one decision undoes the other."),
        worksites=[record["worksite"]] if record.get("worksite") else [],
        rank=LIVES if record.get("worksite") else WORK,
    )


FINDERS = [clashes]
