"""From the journal to the state tables. Saving, merging and rebuilding all come through here."""

from fieldapp.doctrine.speech import as_text
from fieldapp.doctrine.text import fold as fold_text
from fieldapp.journal import changes, merges, reliance, sameness, schema, streets, uniting
from fieldapp.journal.entry import SECRET, Entry, canonical
from fieldapp.journal.fold import Amended, Folded, fold
from fieldapp.journal.history import entries_of, sorted_out
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.legibility import flaw
from fieldapp.journal.state import Record, State
from fieldapp.journal.summary import summarise


def refresh(state: State, touched: list[tuple[str, str]]) -> None:
    """Derive these (kind, record id) again, and whatever depends on them."""
    pending: dict[str, set[str]] = {kind: set() for kind in KINDS}
    for kind, record_id in (*touched, *reliance.concerned(state, touched)):
        # A kind from a later version stays in the journal until a version knows it.
        pending.get(kind, set()).add(record_id)
    while ready := next((kind for kind in KINDS if pending[kind]), None):
        for record_id in sorted(pending[ready]):
            pending[ready].discard(record_id)
            for kind, other in _derive(state, ready, record_id):
                pending.get(kind, set()).add(other)


def rebuild(state: State) -> None:
    schema.create_state_tables(state.db)
    refresh(state, state.rows("SELECT DISTINCT kind, record FROM journal"))
    state.db.execute("REPLACE INTO meta VALUES ('state', ?)", [schema.STATE_VERSION])


def _derive(state: State, kind: str, record_id: str) -> list[tuple[str, str]]:
    """Write one record's rows, and return the records that must now follow."""
    entries, illegible = sorted_out(state, record_id)
    if illegible:
        state.replace_rows("left_out", "record", record_id, map(_left_out_row, illegible))
    folded = fold(entries, KINDS[kind].cautions)
    if folded.creation is None:
        return []  # an edit that arrived first waits for its creation
    entry, at, withdrawn = folded.creation
    record = folded.values | {
        "id": record_id,
        "at": at,
        "clock": entry.clock,
        "author": entry.author,
        "withdrawn": withdrawn,
    }
    record.setdefault("submission", entry.submission)
    if kind == "incident":
        record.pop(SECRET, None)
    merging = kind == "merge" or merges.exist(state)
    absorbed = []
    if merging:
        merges.follow(state, kind, record)
        absorbed = uniting.unite(state, kind, record, folded)
    sameness.follow(state, kind, record)
    if kind == "worksite":
        record["device"] = entry.device
        summarise(state, record, folded, absorbed)
    elif kind == "amendment":
        reliance.weigh(state, record, folded)
    elif kind == "merge":
        merges.note_parts(state, record, lambda each: _stands(state, each))
    elif kind == "victim":
        record["search"] = fold_text(f"{record.get('names') or ''} {record.get('sinus') or ''}")
    elif kind == "issue":
        record["search"] = fold_text(as_text(folded.values.get("speech") or ()))
    before = state.peek(kind, record_id) or {}
    _write(state, kind, before, record, folded)
    if kind == "address_file":
        streets.refresh(state)
    following = merges.dependants(state, kind, before, record) if merging else []
    following += sameness.followers(state, kind, before, record)
    return _dependants(state, kind, before, record) + following


def _stands(state: State, record_id: str) -> bool:
    creation = fold(entries_of(state, record_id), {}).creation
    return creation is not None and not creation.withdrawn


def _write(state: State, kind: str, before: Record, record: Record, folded: Folded) -> None:
    columns = ("id", "at", "clock", "withdrawn", *KINDS[kind].all_columns)
    differing = ["data", *(each for each in columns if before.get(each) != record.get(each))]
    changes.note(KINDS[kind].table, differing if before else None)
    state.db.conn.execute(
        f"REPLACE INTO {KINDS[kind].table} VALUES ({'?, ' * len(columns)}?)",
        [*(record.get(column) for column in columns), canonical(record)],
    )
    own = record.get("merged_into", record["id"])
    worksite = own if kind == "worksite" else record.get("worksite")
    lines = [_log_row(each, worksite, record) for each in folded.entries if each.entry.says]
    state.replace_rows("log", "record", record["id"], lines)
    clashes = [
        (name, canonical([_rival(entry, name) for entry in rivals]))
        for name, rivals in folded.clashes.items()
        if "merged_into" not in record
    ]
    state.replace_rows("clashes", "record", record["id"], clashes)


def _log_row(amended: Amended, worksite: str | None, record: Record) -> tuple[object, ...]:
    entry, at, withdrawn = amended
    says = entry.says or {}
    withdrawn = withdrawn or (record["withdrawn"] and "merged_into" not in record)
    line = {
        "says": says,
        "submission": entry.submission,
        "at": at,
        "written_at": entry.written_at,
        "author": entry.author,
        "worksite": worksite,
        "withdrawn": withdrawn,
    }
    where = (entry.id, entry.kind, entry.submission, at, entry.clock, worksite)
    return (*where, says.get("minor", False), withdrawn, canonical(line))


def _left_out_row(entry: Entry) -> tuple[str, str]:
    worksite = entry.record if entry.kind == "worksite" else entry.changes.get("worksite")
    told = {name: getattr(entry, name) for name in ("id", "kind", "author", "device", "says")}
    told |= {"at": entry.happened_at, "field": flaw(entry)}
    return entry.id, canonical(told | {"worksite": worksite if isinstance(worksite, str) else None})


def _rival(entry: Entry, name: str) -> dict[str, object]:
    return {"value": entry.changes[name], "author": entry.author, "at": entry.happened_at}


def _dependants(state: State, kind: str, before: Record, after: Record) -> list[tuple[str, str]]:
    if kind == "amendment":
        if before == after:
            return []
        amended = state.rows(
            "SELECT DISTINCT kind, record FROM journal WHERE submission = ? AND kind != ?",
            [after["submission"], kind],
        )
        return amended + reliance.concerned(state, amended)
    if kind == "incident" and before.get("edition") != after.get("edition"):
        return state.rows("SELECT 'worksite', id FROM worksites")
    column = KINDS[kind].feeds
    if column is None or before == after:
        return []
    return [("worksite", each[column]) for each in (before, after) if each.get(column)]
