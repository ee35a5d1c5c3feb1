"""Which issued reports no longer match the record, without working them all out at each save."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from fieldapp.journal.entry import Entry, canonical, digest
from fieldapp.journal.memory import remembered_rows
from fieldapp.journal.spans import FOREVER
from fieldapp.journal.state import Record, State
from fieldapp.operations import reports
from fieldapp.refusal import NotFound

_HARMLESS = {"draft", "issue", "document", "sketch", "photo", "request", "note", "contact", "place"}
_ON_SITE = {"worksite", "mark", "step", "location", "victim"}
_POSTED = {"posting", "status"}
_DATED = {*_POSTED, "team", "sector"}  # new ones change nothing before their time
_REACHING_BACK = {"sector", "deceased", "people", "same_as"}
_MOST_ENTRIES = 5000  # past this, starting again costs less than reading them


class _Check(NamedTuple):
    row: int  # the journal's last one then, and its hash
    hash: str | None
    changes: dict[str, str]  # by report: a digest of its figures, or nothing if they hold
    held: list[tuple[str]]  # any entry may hold an undo back, which reaches into the past


_checks: dict[Path, _Check] = {}


def changed(state: State) -> dict[str, str]:
    """The latest version of each outdated report, with a digest of its figures as they stand."""
    file = state.path
    last, row = _checks.get(file), state.version
    held = state.rows("SELECT id FROM amendments WHERE held = 1 ORDER BY id")
    if not last or _hash(state, last.row) != last.hash or row - last.row > _MOST_ENTRIES:
        last = None  # none yet, or the file was restored
    if not last or last.held != held:
        last = _Check(row, None, {}, held)
    if last.row != row or last.hash is None:
        changes = _brought_up_to_date(state, last)
        last = _checks[file] = _Check(row, _hash(state, row), changes, held)
    return {report: change for report, change in last.changes.items() if change}


def _hash(state: State, row: int) -> str:
    return str(state.value("SELECT hash FROM journal WHERE rowid = ?", [row]))


def _brought_up_to_date(state: State, last: _Check) -> dict[str, str]:
    touched = _touched(state, last.row)
    known = last.changes if touched else {}
    worksites, since = touched or (set(), 0)
    changes = {}
    for report, worksite, end in remembered_rows(
        state,
        """SELECT id, worksite, iif(worksite IS NULL, json_extract(data, '$.values.end'), 0)
        FROM documents WHERE NOT withdrawn
        AND id NOT IN (SELECT corrects FROM documents WHERE corrects > '')""",
    ):
        stale = report not in known or (worksite in worksites if worksite else since < end)
        changes[report] = _change(state, state.get("document", report)) if stale else known[report]
    return changes


def _touched(state: State, row: int) -> tuple[set[str | None], int] | None:
    """The worksites that later entries bear on, and from what time; None if it may be anything."""
    worksites: set[str | None] = set()
    since = FOREVER
    for entry, amended in _later(state, row):
        if entry.kind in _HARMLESS:
            continue
        if entry.kind in _ON_SITE:
            record = state.peek(entry.kind, entry.record) or {}
            site = state.peek("worksite", record.get("worksite", entry.record)) or {}
            worksites |= {site.get(key) for key in ("id", "parent", "merged_into")}
        elif not (entry.kind in (_POSTED if amended else _DATED) and entry.creates):
            return None
        # A correction can reach back, and an early arrival may have waited for this creation.
        corrects = not entry.creates and not _REACHING_BACK.isdisjoint(entry.changes)
        awaited = entry.creates and state.value(
            "SELECT 1 FROM journal WHERE record = ? AND rowid <= ?", [entry.record, row]
        )
        since = min(since, 0 if amended or corrects or awaited else entry.happened_at)
    return worksites, since


def _later(state: State, row: int) -> Iterator[tuple[Entry, bool]]:
    """The entries after a row. An undo or a change of time stands for those that it amends."""
    for (body,) in state.rows("SELECT body FROM journal WHERE rowid > ?", [row]):
        entry = Entry.read(body)
        if entry.kind != "amendment":
            yield entry, False
            continue
        for (amended,) in state.rows(
            """SELECT body FROM amendments a JOIN journal USING (submission) WHERE a.id = ?""",
            [entry.record],
        ):
            yield Entry.read(amended), True


def _change(state: State, document: Record) -> str:
    report, frozen = reports.report_of(document), document["values"]
    try:
        fresh = report.computed(state, reports.period_of(frozen))
    except NotFound:  # its worksite or sector was undone on another tablet
        return ""
    if all(fresh[key] == frozen.get(key) for key in report.watched):
        return ""
    return digest(canonical([fresh[key] for key in report.watched]))[:12]
