"""One immutable line of the journal."""

import hashlib
import json
import secrets
import uuid
from dataclasses import dataclass, fields
from typing import Any

Values = dict[str, Any]
# The field of an incident's first entry that holds its key. It reaches no state table.
SECRET = "secret"


def canonical(value: object) -> str:
    """JSON that is the same, byte for byte, on every tablet."""
    return json.dumps(
        value, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False
    )


def digest(content: str | bytes) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def derived_id(*parts: object) -> str:
    """A UUID that every tablet works out alike from the same parts."""
    return uuid.uuid5(uuid.NAMESPACE_OID, "/".join(map(str, parts))).hex


def new_secret() -> str:
    return secrets.token_hex(16)


def mark(text: str) -> str:
    """Enough of a digest to tell a mix-up, and small enough to go in every entry."""
    return digest(text)[:8] if text else ""


@dataclass(frozen=True)
class Entry:
    writer: str
    seq: int
    previous: str  # hash of this writer's entry before; empty for its first
    clock: int  # Lamport clock: above every entry that the writer had seen
    submission: str  # idempotency key, shared by the entries of one action
    kind: str
    record: str
    creates: bool
    changes: Values
    supersedes: list[str]  # ids of the entries whose values of these fields it replaces
    says: Values | None  # the log's line: {"action": ..., and what its sentence needs}
    author: str
    device: str
    happened_at: int
    written_at: int
    incident: str = ""  # the mark of its incident's id; early files have none
    request: str = ""  # the mark of what its submission asked, since receipts do not travel

    @property
    def id(self) -> str:
        return f"{self.writer}:{self.seq}"

    @property
    def order(self) -> tuple[int, str, int]:
        """The same total order everywhere, with every cause before its effects."""
        return self.clock, self.writer, self.seq

    def body(self) -> str:
        return canonical(vars(self))

    @classmethod
    def read(cls, body: str) -> "Entry":
        values = json.loads(body)
        return cls(*[values[name] for name in _FIELDS], *[values.get(name, "") for name in _MARKS])


_MARKS = ("incident", "request")
_FIELDS = [field.name for field in fields(Entry) if field.name not in _MARKS]
