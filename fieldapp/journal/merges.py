"""Which records a merge folds into which, worked out from the merge entries alone.

A merge rewrites nothing. It names two worksites, and the locations, marks and register lines that
describe the same people. The `redirects` table is derived from the merges that stand, and every
record is read through it, so late entries follow and an undo puts everything back.
"""

from collections.abc import Callable, Iterator

from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import Record, State, among

Touched = list[tuple[str, str]]
Redirect = tuple[str, str, str, int]  # record, kind, the one kept, people that the two share


def exist(state: State) -> bool:
    return bool(state.value("SELECT 1 FROM merges LIMIT 1"))


def kept_for(state: State, record_id: str | None) -> str | None:
    """The record that now stands for this one: itself, unless it was absorbed."""
    sql = "SELECT kept FROM redirects WHERE record = ? AND kind != 'mark'"
    return state.value(sql, [record_id]) or record_id


def absorbed_by(state: State, kind: str, record_id: str) -> list[Record]:
    found = state.records(
        f"""SELECT data FROM redirects JOIN {KINDS[kind].table} ON id = record
        WHERE kept = ? ORDER BY clock, id""",
        [record_id],
    )
    return [each for each in found if each.get("merged_into") == record_id]


def note_parts(state: State, merge: Record, stands: Callable[[str], bool]) -> None:
    """A merge holds only between records that have arrived and are not undone."""
    named = {merge["kept"], merge["absorbed"]}
    named.update(each for _kind, *pair in merge.get("twins", ()) for each in pair)
    rows = [(each, stands(each)) for each in sorted(named)]
    merge["lacks"] = [each for each, standing in rows if not standing]
    state.replace_rows("merge_parts", "merge", merge["id"], rows)


def follow(state: State, kind: str, record: Record) -> None:
    """Point a record at what was kept, and hide it if it was itself absorbed."""
    for column in (*KINDS[kind].references, "worksite", "subject"):
        own = record.get(column)
        if isinstance(own, str) and (kept := kept_for(state, own)) != own:
            record[column] = kept
            record.setdefault("origins", {})[column] = own
    if kind == "worksite" and "parent" in record.get("origins", ()):
        record["sector"] = (state.peek(kind, record["parent"]) or record).get("sector")
    for kept, people in state.rows(
        "SELECT kept, people FROM redirects WHERE record = ?", [record["id"]]
    ):
        if kind == "mark" and people < record["people"]:
            record["people"] -= people
        elif not record["withdrawn"]:
            record |= {"withdrawn": True, "merged_into": kept}


def dependants(state: State, kind: str, before: Record, after: Record) -> Touched:
    if kind == "merge":
        return _resolve(state)
    stands = not after["withdrawn"] or "merged_into" in after
    touched: Touched = state.rows(
        "SELECT 'merge', merge FROM merge_parts WHERE record = ? AND stands != ?",
        [after["id"], stands],
    )
    touched += [(kind, each["merged_into"]) for each in (before, after) if "merged_into" in each]
    if kind == "worksite" and (not before or before.get("sector") != after.get("sector")):
        touched += state.rows(
            "SELECT 'worksite', id FROM worksites WHERE parent = ?", [after["id"]]
        )
    return touched


def _resolve(state: State) -> Touched:
    """Write `redirects` again, and return every record that the difference concerns."""
    old, new = set(state.rows("SELECT * FROM redirects")), set(_redirects(state))
    state.db.conn.executemany("DELETE FROM redirects WHERE record = ?", [r[:1] for r in old - new])
    state.db.conn.executemany("INSERT INTO redirects VALUES (?, ?, ?, ?)", sorted(new - old))
    changed = {(kind, each) for record, kind, kept, _n in old ^ new for each in (record, kept)}
    return [*changed, *_pointing_at(state, [each for _kind, each in changed])] if changed else []


def _redirects(state: State) -> Iterator[Redirect]:
    """Oldest merge first. One that would close a circle (A into B, B into A) is left out."""
    into: dict[str, tuple[str, str]] = {}
    shared: dict[str, list[str]] = {}

    def root(record_id: str) -> str:
        while record_id in into:
            record_id = into[record_id][1]
        return record_id

    def join(kind: str, absorbed: str, kept: str) -> bool:
        if differ := root(absorbed) != root(kept):
            into[root(absorbed)] = kind, root(kept)
        return differ

    for merge in state.records(
        "SELECT data FROM merges WHERE NOT withdrawn AND apart IS NULL ORDER BY clock, id"
    ):
        lacks, pair = set(merge["lacks"]), (merge["absorbed"], merge["kept"])
        if lacks.isdisjoint(pair) and join("worksite", *pair):
            for kind, absorbed, kept in merge.get("twins", ()):
                if absorbed in lacks or kept in lacks:
                    continue
                if kind == "mark":  # once for each person that the two marks share
                    shared.setdefault(absorbed, []).append(kept)
                else:
                    join(kind, absorbed, kept)
    yield from ((each, kind, root(each), 0) for each, (kind, _kept) in into.items())
    yield from ((each, "mark", kept[0], len(kept)) for each, kept in shared.items())


def _pointing_at(state: State, ids: list[str]) -> Touched:
    where, parameters = among("worksite", ids)
    touched: Touched = state.rows(f"SELECT kind, record FROM log WHERE {where}", parameters)
    for name, kind in KINDS.items():
        for column in kind.references:
            where, parameters = among(column, ids)
            rows = state.rows(f"SELECT id FROM {kind.table} WHERE {where}", parameters)
            touched += [(name, each) for (each,) in rows]
    return touched
