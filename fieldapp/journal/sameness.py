"""Records that two tablets each made for one thing.

The spare names the kept one in `same_as`, and is withdrawn. Whatever points to it, even if that
arrives later, is derived as pointing to the kept one.
"""

from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import Record, State

_FOLLOWED = ("sector", "team", "location", "victim")


def follow(state: State, kind: str, record: Record) -> None:
    if record.get("same_as") or (kind == "mark" and not record["people"]):
        record["withdrawn"] = True
    for column, target in KINDS[kind].references.items():
        if target in _FOLLOWED and (named := record.get(column)):
            record[column] = _kept(state, target, named)
            if record.get("subject") == named:
                record["subject"] = record[column]


def followers(state: State, kind: str, before: Record, after: Record) -> list[tuple[str, str]]:
    """The records to derive again, if this one was just merged or parted."""
    if kind not in _FOLLOWED or before.get("same_as") == after.get("same_as"):
        return []
    named = (after["id"], _kept(state, kind, before.get("same_as") or after["id"]))
    return [
        (name, record_id)
        for name, other in KINDS.items()
        for column, target in other.references.items()
        if target == kind
        for (record_id,) in state.rows(
            f"SELECT id FROM {other.table} WHERE {column} IN (?, ?)", named
        )
    ]


def _kept(state: State, kind: str, record_id: str) -> str:
    query = f"SELECT json_extract(data, '$.same_as') FROM {KINDS[kind].table} WHERE id = ?"
    passed = set()
    while record_id not in passed:
        passed.add(record_id)
        record_id = state.value(f"{query} AND withdrawn", [record_id]) or record_id
    return record_id
