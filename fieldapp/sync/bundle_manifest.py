"""What a bundle says of the tablet that wrote it, and what this tablet remembers of that."""

import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from fieldapp.journal.entry import canonical
from fieldapp.journal.state import State
from fieldapp.journal.store import Store
from fieldapp.operations import tablets
from fieldapp.sync import bundle_format, core, vetting

_PREFIX = "bundle from "


class Correspondent(NamedTuple):
    device: str
    name: str
    at: int  # when it wrote the last bundle read here, by its own clock


@dataclass(frozen=True)
class Manifest:
    device: str
    written_at: int
    have: dict[str, int]  # its writer's
    awaited: list[str]  # the blobs that its writer lacks
    base: dict[str, int]  # the entries left out, which its reader must already hold
    heard: Any = None

    def pack(self) -> bytes:
        return canonical(vars(self)).encode()

    @classmethod
    def read(cls, content: bytes) -> "Manifest":
        try:
            values = json.loads(content)
            device, at, awaited = values["device"], values["written_at"], list(values["awaited"])
            have, base = core.read_have(values["have"]), core.read_have(values["base"])
            canonical(values).encode()
        except vetting.ODD as error:
            raise bundle_format.altered() from error
        if not vetting.is_instant(at) or not all(isinstance(it, str) for it in (device, *awaited)):
            raise bundle_format.altered()
        return cls(device, at, have, awaited, base, values.get("heard"))


def remember(store: Store, manifest: Manifest) -> None:
    """The last one read replaces the one before: a restored tablet may hold less than it did."""
    with store.writing() as state:
        state.db.execute(
            "REPLACE INTO meta VALUES (?, ?)", [_PREFIX + manifest.device, manifest.pack()]
        )


def reported(state: State) -> dict[str, Manifest]:
    """By device, what each tablet said of itself. Writing for one is no proof that it read."""
    rows = state.rows("SELECT value FROM meta WHERE name LIKE ? ORDER BY name", [f"{_PREFIX}%"])
    return {each.device: each for each in (Manifest.read(value) for (value,) in rows)}


def correspondents(state: State) -> list[Correspondent]:
    """The tablets for which a partial bundle can be written."""
    return [
        Correspondent(device, tablets.name_of(state, device), each.written_at)
        for device, each in reported(state).items()
    ]
