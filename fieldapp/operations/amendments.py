"""Undoing an action, restoring it, or setting its time. Each is a new entry; nothing is erased."""

from collections import Counter
from collections.abc import Iterator

from fieldapp.doctrine.text import fold
from fieldapp.journal import reliance
from fieldapp.journal.entry import Values, derived_id
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import log, sectors
from fieldapp.operations.consistency import staying_sound
from fieldapp.refusal import NotFound, Refusal

# An issued report is frozen; the incident's settings and amendments are changed, not undone.
_FINAL_KINDS = {"incident", "document", "amendment"}


def is_amendable(state: State, submission: str) -> bool:
    kinds = {kind for kind, _record in _touched(state, submission)}
    return bool(kinds) and kinds.isdisjoint(_FINAL_KINDS) and kinds <= KINDS.keys()


def withdrawn_by(state: State, submission: str) -> list[Record]:
    """The records that an action made, if it is undone."""
    return [record for _kind, record in _records(state, submission) if record["withdrawn"]]


def undo(tx: Transaction, submission: str) -> None:
    _amend(tx, submission, {"undone": True}, {"action": "undone"})


def restore(tx: Transaction, submission: str) -> None:
    _amend(tx, submission, {"undone": False}, {"action": "restored"})


def impose(tx: Transaction, submission: str, *, undone: bool, minor: bool = False) -> None:
    """Undo or restore with no check, to settle a dispute. What then clashes is settled next."""
    for line in log.lines_of(tx, submission)[:1]:
        says: Values = {"action": "undone" if undone else "restored", "minor": minor}
        _write(tx, line, {"undone": undone}, says)


def retime(tx: Transaction, submission: str, at: int) -> None:
    _amend(tx, submission, {"moved_to": at}, {"action": "retimed", "time": at})


def _amend(tx: Transaction, submission: str, changes: Values, says: Values) -> None:
    lines = log.lines_of(tx, submission)
    if not lines:
        raise NotFound(_("That action is not in this incident’s log."))
    if not is_amendable(tx, submission):
        raise Refusal(_("That action cannot be undone or moved."))
    existing = tx.peek("amendment", derived_id("amendment", submission)) or {"undone": False}
    if all(existing.get(key) == changes[key] for key in changes) and not existing.get("held"):
        return
    duplicates, held = _duplicate_names(tx), _held(tx)
    # Undoing a settlement brings its question back, which is no new contradiction.
    asks_again = changes.get("undone") and lines[0]["says"]["action"].startswith("settled.")
    with staying_sound(tx, () if asks_again else _worksites(tx, submission)):
        _write(tx, lines[0], changes, says)
        if "undone" in changes and submission in _held(tx):
            raise Refusal(_("Later actions rely on this one. Undo them first."))
        if _held(tx) - held:
            raise Refusal(_("This action relies on one that was undone. Restore that first."))
        for kind, record in _records(tx, submission):
            _refuse_orphans(tx, kind, record, submission)
    if not asks_again and (taken := _duplicate_names(tx) - duplicates):
        raise Refusal(_("The name %(name)s is now in use.", name=min(taken).upper()))


def _write(tx: Transaction, line: Record, changes: Values, says: Values) -> None:
    submission = line["submission"]
    record_id = derived_id("amendment", submission)
    says = says | {"of": line["says"]}
    if changes.get("undone"):
        says["knew"] = sorted({use.entry.submission for use in reliance.uses(tx, submission)})
    if tx.peek("amendment", record_id):
        tx.update("amendment", record_id, changes, says)
    else:
        fields = {"submission": submission, "worksite": line["worksite"], "undone": False}
        tx.create("amendment", fields | changes, says, record_id)


def _held(state: State) -> set[str]:
    return {key for (key,) in state.rows("SELECT submission FROM amendments WHERE held = 1")}


def _touched(state: State, submission: str) -> list[tuple[str, str]]:
    return state.rows(
        "SELECT DISTINCT kind, record FROM journal WHERE submission = ?", [submission]
    )


def _records(state: State, submission: str) -> Iterator[tuple[str, Record]]:
    for kind, record_id in _touched(state, submission):
        if record := state.peek(kind, record_id):
            # A merged record is hidden, not undone: its actions bear on the one that was kept.
            yield kind, state.peek(kind, record.get("merged_into")) or record


def _worksites(state: State, submission: str) -> set[str]:
    return {
        each["id"] if kind == "worksite" else each["worksite"]
        for kind, each in _records(state, submission)
        if each.get("worksite") or (kind == "worksite" and each["statements"])
    }


def _refuse_orphans(state: State, kind: str, record: Record, submission: str) -> None:
    missing_support = _("This action relies on one that was undone. Restore that first.")
    if record["withdrawn"]:
        if record["submission"] != submission and is_relied_on(state, kind, record):
            raise Refusal(missing_support)
        if is_relied_on(state, kind, record):
            raise Refusal(_("Later actions rely on this one. Undo them first."))
        return
    for column, target in KINDS[kind].references.items():
        if (state.peek(target, record.get(column)) or {}).get("withdrawn"):
            raise Refusal(missing_support)


def is_relied_on(state: State, kind: str, record: Record) -> bool:
    # A classification lives in the worksite's own record, and must not vanish with it.
    if kind == "worksite" and record.get("classified"):
        return True
    return any(
        state.value(
            f"SELECT 1 FROM {other.table} WHERE {column} = ? AND NOT withdrawn", [record["id"]]
        )
        for other in KINDS.values()
        for column, target in other.references.items()
        if target == kind
    )


def _duplicate_names(state: State) -> set[str]:
    return {
        name
        for names in (
            map(sectors.label, state.find("sector")),
            (t["name"] for t in state.find("team")),
        )
        for name, uses in Counter(map(fold, names)).items()
        if uses > 1
    }
