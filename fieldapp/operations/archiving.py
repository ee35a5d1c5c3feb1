"""A copy of an incident without names.

Entries are immutable, so the copy is another incident: each entry is written again, cleaned, in
new hash chains and a new file. Nothing else is carried over but the attachments that are text.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from fieldapp.doctrine.identities import Identities
from fieldapp.doctrine.text import shortened
from fieldapp.forms.catalogue import every_form
from fieldapp.journal.entry import (
    SECRET,
    Entry,
    Values,
    canonical,
    derived_id,
    digest,
    mark,
    new_secret,
)
from fieldapp.journal.folder import DataFolder
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction, new_key
from fieldapp.language import _
from fieldapp.operations import overview, register, sectors, sketches
from fieldapp.operations.documents import CLEARED, TYPED
from fieldapp.refusal import Refusal

_PERSONAL = ("names", "sinus", "receiver", "identity")
# Every string is taken for free text but these, so that a victim named Paris moves no time zone.
_CODED = ("action", "timezone", "form", "series", "meets", "code", "former", "letter", "figure")
_WORDED = ("type", "state", "background", "colour")  # codes too, where they look like one
_CODE = re.compile("[a-z_]+|Feature|FeatureCollection|(Multi)?(Point|LineString|Polygon)")
_ID = re.compile("([a-z]+:)?[0-9a-f]{32}|[0-9a-f]{64}")
_NAME_ROOM = 65


def archive(folder: DataFolder, state: State, submission: Submission) -> str:
    """Returns the archive's id. The incident itself does not change."""
    archive_id = derived_id("archive", state.incident["id"], submission.key)

    def fill(store: Store) -> None:
        cleaner = _Cleaner(state, archive_id)
        store.receive(_rechained(state, cleaner))
        store.submit(replace(submission, author=""), lambda tx: _seal(tx, cleaner))
        with store.reading() as copy:
            if _figures(copy) != _figures(state):
                raise Refusal(
                    _("Removing the names would change the figures. No archive was made.")
                )

    folder.create(archive_id, fill, current=False)
    return archive_id


def _seal(tx: Transaction, cleaner: "_Cleaner") -> None:
    for content in cleaner.blobs:
        tx.put_blob(content)
    name = _("%(name)s (archive)", name=shortened(tx.incident["name"], _NAME_ROOM))
    changes = {"closed": True, "archived": True, "name": name}
    tx.update("incident", tx.incident["id"], changes, {"action": "incident.archived"})


def _figures(state: State) -> object:
    columns = {each.scope: (each.figures, each.outstanding) for each in overview.columns(state)}
    return columns, register.totals(state, sectors.WHOLE_INCIDENT)


def _rechained(state: State, cleaner: "_Cleaner") -> Iterator[str]:
    old = [each for (each,) in state.rows("SELECT DISTINCT writer FROM journal ORDER BY writer")]
    # In the same order as the old ones, since the writer's id breaks ties between entries.
    writers = dict(zip(old, sorted(new_key()[:20] for _each in old), strict=True))
    ends: dict[str, str] = {}
    for (body,) in state.db.execute("SELECT body FROM journal ORDER BY writer, seq"):
        entry = Entry.read(body)
        older = (each.partition(":") for each in entry.supersedes)
        body = replace(
            cleaner.entry(entry),
            writer=writers[entry.writer],
            previous=ends.get(entry.writer, ""),
            supersedes=[f"{writers.get(writer, writer)}:{seq}" for writer, _colon, seq in older],
        ).body()
        ends[entry.writer] = digest(body)
        yield body


class _Cleaner:
    def __init__(self, state: State, archive_id: str) -> None:
        self._state = state
        self._ids = {state.incident["id"]: archive_id}
        self._mark = mark(archive_id)
        self._text = Identities(*(_ever_typed(state, key) for key in _PERSONAL[:3])).without
        self.blobs: list[bytes] = []

    def entry(self, entry: Entry) -> Entry:
        changes = self._value(entry.changes)
        if entry.kind == "incident" and entry.creates:
            changes |= {SECRET: new_secret()}
        elif entry.kind == "photo":
            changes |= {"gone": True}
        elif entry.kind == "sketch" and _ID.fullmatch(changes.get("background") or ""):
            changes |= {"background": sketches.GRID}
        return replace(
            entry,
            record=self._ids.get(entry.record, entry.record),
            changes=changes,
            says=self._value(entry.says),
            author=self._text(entry.author),
            incident=self._mark,
            request="",
        )

    def _value(self, value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return self._values(value, foreign=key == "properties")
        if isinstance(value, list):
            return [self._value(each, key) for each in value]
        if not isinstance(value, str):
            return value
        if key in _PERSONAL:
            return None
        if _ID.fullmatch(value):
            return self._reference(value)
        return value if _is_code(key, value) else self._text(value)

    def _values(self, values: Values, *, foreign: bool) -> Values:
        if foreign:  # from an imported file, where even a column's title is someone's text
            return {self._text(key): self._imported(each) for key, each in values.items()}
        return {
            key: self._value(each, key.removeprefix(TYPED))
            for key, each in values.items()
            if not _is_left_out(key, each)
        }

    def _imported(self, value: Any) -> Any:
        text = value if isinstance(value, str) else canonical(value)
        return value if self._text(text) == text else self._text(text)

    def _reference(self, old: str) -> str:
        """An attachment that is JSON is cleaned, and so has a new hash. A picture stays behind."""
        if len(old) == 64 and old not in self._ids:
            self._ids[old] = old
            content = self._state.blob(old) or b""
            if content.startswith((b"{", b"[")):
                self.blobs.append(canonical(self._value(json.loads(content))).encode())
                self._ids[old] = digest(self.blobs[-1])
        return self._ids.get(old, old)


def _ever_typed(state: State, key: str) -> list[str]:
    """From the journal, which also has what was corrected or undone."""
    rows = state.rows(
        """SELECT DISTINCT json_extract(body, ?) AS typed FROM journal
        WHERE kind = 'victim' AND typed > ''""",
        [f"$.changes.{key}"],
    )
    return [typed for (typed,) in rows]


def _is_left_out(key: str, value: Any) -> bool:
    """A picture can show a name, and a cleared flag is a digest of a text that held one."""
    return (isinstance(value, dict) and "blob" in value) or f"{key}.".startswith(CLEARED)


def _is_code(key: str, value: str) -> bool:
    worded = key in _WORDED and _CODE.fullmatch(value)
    return bool(worded) or key in _CODED or value in _choices().get(key, ())


@cache
def _choices() -> dict[str, set[str]]:
    found: dict[str, set[str]] = defaultdict(set)
    for form in every_form():
        for field in form.fields:
            for each in (field, *field.columns):
                found[each.key].update(choice.value for choice in each.choices)
    return found
