"""Records that two tablets each made for one thing.

The spare names the kept one in `same_as`, and is withdrawn. Whatever points to it, even if that
arrives later, is derived as pointing to the kept one.
"""

from fieldapp.journal.kinds import KINDS
from fieldapp.journal.merges import kept_for
from fieldapp.journal.state import Record, State, among

_FOLLOWED = ("sector", "team", "location", "victim")


def follow(state: State, kind: str, record: Record) -> None:
    if record.get("same_as") and kept_for(state, record["same_as"]) == record["id"]:
        del record["same_as"]  # a merge of worksites kept this one, and both cannot give way
    if record.get("same_as") or (kind == "mark" and not record["people"]):
        record["withdrawn"] = True
    for column, target in KINDS[kind].references.items():
        if target in _FOLLOWED and (named := record.get(column)):
            record[column] = _chain(state, target, named)[-1]
            if record.get("subject") == named:
                record["subject"] = record[column]


def followers(state: State, kind: str, before: Record, after: Record) -> list[tuple[str, str]]:
    """The records to derive again, if this one was just merged or parted."""
    if kind not in _FOLLOWED or _heir(before) == _heir(after):
        return []
    named = [after["id"], *_chain(state, kind, _heir(before) or after["id"])]
    return [
        (name, record_id)
        for name, other in KINDS.items()
        for column, target in other.references.items()
        if target == kind
        for (record_id,) in _pointing(state, other.table, column, named)
    ]


def _pointing(state: State, table: str, column: str, ids: list[str]) -> list[tuple[str]]:
    where, parameters = among(column, ids)
    return state.rows(f"SELECT id FROM {table} WHERE {where}", parameters)


def _heir(record: Record) -> str | None:
    """The one kept in its stead, here or when its worksite was merged into another."""
    return record.get("same_as") or record.get("merged_into")


def _chain(state: State, kind: str, record_id: str) -> list[str]:
    """From this record to the one that now stands for it."""
    query = f"""SELECT
        coalesce(json_extract(data, '$.same_as'), json_extract(data, '$.merged_into'))
        FROM {KINDS[kind].table} WHERE id = ? AND withdrawn"""
    chain = [record_id]
    while (heir := state.value(query, [chain[-1]])) and heir not in chain:
        chain.append(heir)
    return chain
