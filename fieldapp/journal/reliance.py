"""An undo that other work stands in the way of.

Where a tablet can see that work, it refuses the undo. When the two only meet later, the undo is
`held`: it has no effect until a person settles it. This reads entries, never the records derived
from them, which a merge may point elsewhere.
"""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fieldapp.journal.entry import Entry
from fieldapp.journal.fold import Folded, fold, heads
from fieldapp.journal.history import entries_of
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import Record, State, among

_GUARDED = ("sector", "team", "worksite", "location", "victim")
_COUNTED = ("sector", "posting", "worksite", "location", "mark", "step", "victim")
_POINTERS = ("worksite", "sector", "parent", "team", "location", "victim", "same_as")
_AMENDED = f"""WITH named (id) AS (SELECT value FROM json_each(:ids) UNION
        SELECT field.value FROM journal, json_each(body, '$.changes') field
        WHERE record IN (SELECT value FROM json_each(:ids)) AND field.key IN {_POINTERS})
    SELECT DISTINCT 'amendment', amendments.id
    FROM named CROSS JOIN journal ON record = named.id CROSS JOIN amendments USING (submission)
    WHERE undone AND json_extract(body, '$.creates')"""


class Use(NamedTuple):
    entry: Entry
    counts: bool  # it is in the figures, so the undo cannot go ahead while it stands


def weigh(state: State, amendment: Record, folded: Folded) -> None:
    """Add the actions that an undo is `opposed` by, and whether they hold it back."""
    if not amendment.get("undone"):
        return
    entries = [each.entry for each in folded.entries]
    undoings = [each for each in entries if each.id in heads(entries, ["undone"])]
    opposed = {
        use.entry.submission
        for use in uses(state, amendment["submission"])
        if use.counts or not any(_knew(each, use.entry) for each in undoings)
    }
    if opposed:
        # Undoing a rescue puts someone back under the rubble, which is the cautious reading.
        kinds = {each.kind for each in made_by(state, amendment["submission"], ("mark", *_GUARDED))}
        amendment |= {"opposed": sorted(opposed), "held": kinds != {"mark", "victim"}}


def _knew(undoing: Entry, work: Entry) -> bool:
    knew = (undoing.says or {}).get("knew")
    return work.submission in knew if isinstance(knew, list) else work.clock < undoing.clock


def made_by(state: State, submission: str, kinds: Iterable[str] = _GUARDED) -> list[Entry]:
    where, parameters = among("kind", kinds)
    rows = state.rows(
        f"SELECT body FROM journal WHERE submission = ? AND {where} ORDER BY clock, writer",
        [submission, *parameters],
    )
    return [entry for (body,) in rows if (entry := Entry.read(body)).creates]


def uses(state: State, submission: str) -> Iterator[Use]:
    """The standing entries of later actions that change, or point to, what this one made."""
    if not (made := made_by(state, submission)):
        return
    ids = {each.record for each in made}
    for kind, record_id in _naming(state, ids, made[0].clock):
        folded = fold(entries_of(state, record_id), KINDS[kind].cautions)
        if record_id not in ids and (not folded.creation or folded.creation.withdrawn):
            continue
        columns = [*KINDS[kind].references, "same_as"]
        pointing = {column for column in columns if folded.values.get(column) in ids}
        pointing -= {"same_as"} if record_id in ids else set()
        for entry, _at, withdrawn in folded.entries:
            if withdrawn or entry.submission == submission:
                continue
            if any(entry.changes.get(column) in ids for column in pointing):
                yield Use(entry, kind in _COUNTED or "same_as" in entry.changes)
            elif record_id in ids:
                yield Use(entry, bool(entry.changes.get("classified")))


def _naming(state: State, ids: set[str], since: int) -> list[tuple[str, str]]:
    # A search of the text is ten times quicker, but an import makes too many records for it.
    test = " OR ".join(["instr(body, ?)"] * len(ids))
    parameters = [*ids]
    if len(ids) > 10:
        named, parameters = among("value", ids)
        own = among("record", ids)[0]
        test = f"{own} OR EXISTS (SELECT 1 FROM json_each(body, '$.changes') WHERE {named})"
        parameters *= 2
    found = state.rows(
        f"SELECT kind, record FROM journal WHERE clock >= ? AND ({test})", [since, *parameters]
    )
    return sorted({each for each in found if each[0] in KINDS})


def concerned(state: State, touched: Iterable[tuple[str, str]]) -> list[tuple[str, str]]:
    """The undos to weigh again when these records change."""
    if not state.value("SELECT 1 FROM amendments WHERE undone"):
        return []
    return state.rows(_AMENDED, {"ids": json.dumps([record for _kind, record in touched])})
