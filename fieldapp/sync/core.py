"""What every way of syncing shares: what a tablet has, what another lacks, and taking it in."""

import json
import re
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fieldapp.journal import streets
from fieldapp.journal.entry import Entry, digest
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.legibility import flaw
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.language import _
from fieldapp.operations import disputes, tablets
from fieldapp.refusal import Refusal
from fieldapp.sync import keys, vetting
from fieldapp.sync.arrival import Arrival as Arrival

Have = Mapping[str, int]
_BATCH_ENTRIES, _BATCH_BYTES = 2000, 4 * 2**20
_UNBINDABLE = (sqlite3.ProgrammingError, sqlite3.InterfaceError, sqlite3.IntegrityError)
_FILED = ("documents", "handovers", "issues", "drafts")
# In canonical JSON, where a quote that someone typed is always escaped.
_NAMES_BLOB = re.compile(r'"(?:blob|sources)":"([0-9a-f]{64})"')
# One step through the index for each writer, rather than one for each entry.
_WRITERS = """WITH RECURSIVE writers (id) AS (
        SELECT min(writer) FROM journal UNION ALL
        SELECT (SELECT min(writer) FROM journal WHERE writer > id) FROM writers
        WHERE id NOT NULL)"""
_LAST = f"""{_WRITERS}
    SELECT id, (SELECT max(seq) FROM journal WHERE writer = id) FROM writers WHERE id NOT NULL"""
_LACKING = f"""{_WRITERS}
    SELECT body FROM writers CROSS JOIN journal ON writer = id
    AND seq > coalesce((SELECT value FROM json_each(?) WHERE key = writers.id), 0)
    ORDER BY +clock, writer, seq"""


def have(state: State) -> dict[str, int]:
    """For each writer, the last entry with no gap before it."""
    lasts = dict(state.rows(_LAST))
    if sum(lasts.values()) == state.value("SELECT count(*) FROM journal"):
        return lasts  # no gap anywhere, and no entry was read to know it
    ends = state.rows("SELECT writer, max(seq), count(*) FROM journal GROUP BY writer")
    found = {w: last if last == count else _before_gap(state, w) for w, last, count in ends}
    return {writer: seq for writer, seq in found.items() if seq}


def read_have(value: object) -> dict[str, int]:
    """Another tablet's `have`, checked."""
    if not isinstance(value, Mapping) or not all(
        isinstance(writer, str) and type(seq) is int and 0 <= seq < vetting.LARGEST
        for writer, seq in value.items()
    ):
        raise Refusal(_("The other tablet’s list of entries is malformed."))
    return dict(value)


def lacking(state: State, have: Have) -> Iterator[str]:
    """The bodies that a tablet with this `have` lacks, causes first. Use it while reading."""
    return (body for (body,) in state.db.conn.execute(_LACKING, [json.dumps(read_have(have))]))


def awaited(state: State) -> list[str]:
    """The hashes of the blobs that records name and that are not here, photos last."""
    sql = """SELECT value FROM json_each(?)
        WHERE NOT EXISTS (SELECT 1 FROM blobs WHERE hash = value) ORDER BY key"""
    return [each for (each,) in state.rows(sql, [json.dumps(_named_blobs(state))])]


@remembered
def _named_blobs(state: State) -> list[str]:
    named = [each for (each,) in state.rows("SELECT content FROM layers")]
    named += [each for (each,) in state.rows("SELECT content FROM address_files")]
    for table in _FILED:
        for (data,) in state.db.conn.execute(f"SELECT data FROM {table}"):
            named += _NAMES_BLOB.findall(data)
    pictures = photos(state)
    return [*sorted(set(filter(None, named)) - pictures), *sorted(pictures)]


def photos(state: State) -> set[str]:
    return {each for (each,) in state.rows("SELECT content FROM photos WHERE content NOT NULL")}


def take(
    store: Store, bodies: Iterable[str] = (), blobs: Iterable[bytes] = (), heard: Any = None
) -> Arrival:
    """Keep all of these entries and blob contents, or none. Saves wait meanwhile."""
    with store.writing() as state:
        arrival = _take(store, state, state.incident["id"], bodies, blobs)
    hear(store, heard)
    return arrival


def hear(store: Store, heard: Any) -> None:
    if heard is not None:
        tablets.hear(store, heard)


def join(
    folder: DataFolder, incident_id: str, bodies: Iterable[str], blobs: Iterable[bytes] = ()
) -> Store:
    """An incident new to this tablet, which becomes the current one."""
    return arrive(folder, incident_id, bodies, blobs)[0]


def arrive(
    folder: DataFolder, incident_id: str, bodies: Iterable[str], blobs: Iterable[bytes] = ()
) -> tuple[Store, Arrival]:
    """As `join`, and what came in."""
    if len(incident_id) != 32 or incident_id.strip("0123456789abcdef"):
        raise Refusal(_("The incident’s id is malformed."))
    arrivals = []

    def fill(store: Store) -> None:
        with store.writing() as state:
            arrivals.append(_take(store, state, incident_id, bodies, blobs))

    store = folder.create(incident_id, fill)
    return store, arrivals[0] if arrivals else take(store, bodies, blobs)


def _take(
    store: Store, state: State, incident_id: str, bodies: Iterable[str], blobs: Iterable[bytes]
) -> Arrival:
    key = keys.held(state) if state.find("incident") else None
    vet, entries, left_out = vetting.Vetting(state, incident_id), 0, 0
    touched: dict[str, set[str]] = defaultdict(set)
    for batch in batches(bodies):
        new = vet.fresh(batch)
        _write(store, state, batch if new else [], new)
        entries += len(new)
        legible = [entry for entry in new if not flaw(entry)]
        left_out += len(new) - len(legible)
        for entry in legible:
            touched[entry.kind].add(entry.record)
            if entry.kind in ("mark", "step", "location"):
                touched["worksite"].add(str(entry.changes.get("worksite") or ""))
    if not state.value("SELECT 1 FROM incident"):
        raise Refusal(_("The start of the incident is not among these entries."))
    added = sum(_put(state, content) for content in blobs)
    if added:
        streets.refresh(state)
    if key not in (None, keys.held(state)):
        raise _senseless()
    to_settle = disputes.count(state) if entries else 0
    records = {kind: len(ids - {""}) for kind, ids in touched.items()}
    return Arrival(entries, added, records, to_settle, left_out)


def _write(store: Store, state: State, bodies: list[str], new: list[Entry]) -> None:
    """An illegible entry is left out of the state. Any other failure would bar every rebuild."""
    try:
        store.receive(bodies)
    except (*vetting.ODD, *_UNBINDABLE) as error:
        raise _senseless() from error
    if any(vetting.mixes_kinds(state, entry) for entry in new):
        raise _senseless()


def _senseless() -> Refusal:
    return Refusal(_("An entry makes no sense to this version of fieldapp. Nothing was taken."))


def _put(state: State, content: bytes) -> int:
    if len(content) > keys.LIMIT:
        raise keys.too_large(keys.LIMIT)
    sql = "INSERT INTO blobs VALUES (?, ?) ON CONFLICT (hash) DO NOTHING"
    return state.db.conn.execute(sql, [digest(content), content]).rowcount


def batches(bodies: Iterable[str]) -> Iterator[list[str]]:
    batch: list[str] = []
    size = 0
    for body in bodies:
        batch.append(body)
        size += len(body) if isinstance(body, str) else 0
        if len(batch) >= _BATCH_ENTRIES or size >= _BATCH_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _before_gap(state: State, writer: str) -> int:
    sql = """SELECT count(*) FROM (SELECT seq, row_number() OVER (ORDER BY seq) AS place
        FROM journal WHERE writer = ?) WHERE seq = place"""
    return int(state.value(sql, [writer]))
