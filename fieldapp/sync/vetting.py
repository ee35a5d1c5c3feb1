"""What an entry from another tablet must satisfy before it is kept."""

import re

from fieldapp.journal.entry import Entry, canonical, digest, mark
from fieldapp.journal.kinds import KINDS
from fieldapp.journal.state import State
from fieldapp.language import _
from fieldapp.refusal import Refusal
from fieldapp.sync import keys

ENTRY_LIMIT = 8 * 2**20
LARGEST = 2**62  # SQLite's integers end at 2**63, and counting must be able to go on
_LEAP = 2**32  # how far past every known Lamport clock an entry may be
_LAST_INSTANT = 2**37  # the year 6325: any wrong clock, but still a date
_DEPTH = 32
_NAME = re.compile(r"[\w.:/-]{1,128}", re.ASCII)
ODD = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError)


class Vetting:
    """Checks entries one by one, against the journal and against those not yet written."""

    def __init__(self, state: State, incident_id: str) -> None:
        self._state = state
        self._incident_id = incident_id
        self._clock = state.value("SELECT coalesce(max(clock), 0) FROM journal")

    def fresh(self, bodies: list[str]) -> list[Entry]:
        """The entries that are new here. The caller writes them before asking again."""
        new: dict[tuple[str, int], tuple[Entry, str]] = {}
        for body in bodies:
            entry = _parsed(body)
            place = entry.writer, entry.seq
            self._refuse_foreign(entry)
            known = new.get(place) or self._stored(*place)
            if known and known[1] != digest(body):
                raise Refusal(_("Entry %(id)s differs from the one already stored.", id=entry.id))
            if entry.clock > self._clock + _LEAP:
                raise _malformed()
            self._clock = max(self._clock, entry.clock)
            if not known:
                new[place] = entry, digest(body)
        for (writer, seq), this in new.items():
            before = new.get((writer, seq - 1)) or self._stored(writer, seq - 1)
            _refuse_broken(before, this)
            _refuse_broken(this, self._stored(writer, seq + 1))
        return [entry for entry, _hash in new.values()]

    def _stored(self, writer: str, seq: int) -> tuple[Entry, str] | None:
        sql = "SELECT body, hash FROM journal WHERE writer = ? AND seq = ?"
        for body, stored_hash in self._state.rows(sql, [writer, seq]):
            return Entry.read(body), stored_hash
        return None

    def _refuse_foreign(self, entry: Entry) -> None:
        is_ours = entry.record == self._incident_id
        if entry.incident not in ("", mark(self._incident_id)) or (
            is_ours != (entry.kind == "incident")
        ):
            raise Refusal(_("Entry %(id)s belongs to another incident.", id=entry.id))


def mixes_kinds(state: State, entry: Entry) -> bool:
    """One queued action, carried out on two tablets, may honestly give one id to two kinds."""
    other = "SELECT 1 FROM journal WHERE record = ? AND kind != ?"
    twins = """SELECT 1 FROM journal WHERE record = ? GROUP BY submission
        HAVING count(DISTINCT kind) > 1"""
    if not state.value(other, [entry.record, entry.kind]):
        return False
    return entry.kind not in KINDS or not state.value(twins, [entry.record])


def is_instant(value: object) -> bool:
    return type(value) is int and -_LEAP < value < _LAST_INSTANT


def _refuse_broken(before: tuple[Entry, str] | None, after: tuple[Entry, str] | None) -> None:
    if before and after and (after[0].previous != before[1] or after[0].clock <= before[0].clock):
        raise Refusal(_("Entry %(id)s does not follow from the one before it.", id=after[0].id))


def _parsed(body: str) -> Entry:
    if isinstance(body, str) and len(body) > ENTRY_LIMIT:
        raise keys.too_large(ENTRY_LIMIT)
    try:
        entry = Entry.read(body)
        body.encode()
        canonical(vars(entry)).encode()  # no infinity, no half of a surrogate pair
        if _is_well_formed(entry):
            return entry
    except ODD as error:
        raise _malformed() from error
    raise _malformed()


def _malformed() -> Refusal:
    return Refusal(_("An entry is malformed."))


def _is_well_formed(entry: Entry) -> bool:
    names = (entry.writer, entry.kind, entry.record, entry.submission, *entry.supersedes)
    texts = (entry.author, entry.device, entry.incident, entry.request)
    return (
        all(_NAME.fullmatch(each) for each in names)
        and all(isinstance(each, str) for each in texts)
        and all(type(each) is int and 0 < each < LARGEST for each in (entry.seq, entry.clock))
        and all(map(is_instant, (entry.happened_at, entry.written_at)))
        and bool(re.fullmatch("" if entry.seq == 1 else "[0-9a-f]{64}", entry.previous))
        and isinstance(entry.creates, bool)
        and isinstance(entry.changes, dict)
        and isinstance(entry.supersedes, list)
        and (entry.says is None or isinstance(entry.says["action"], str))
        and _is_shallow([entry.changes, entry.says], _DEPTH)
    )


def _is_shallow(value: object, depth: int) -> bool:
    if not isinstance(value, dict | list):
        return True
    inner = value.values() if isinstance(value, dict) else value
    return depth > 0 and all(_is_shallow(each, depth - 1) for each in inner)
