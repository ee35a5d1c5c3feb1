"""From the entries of one record to its values, whatever order they arrived in."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from fieldapp.journal.entry import Entry, Values, canonical

# Scores a field's value: when two tablets disagree, the highest is shown until someone settles it.
Caution = Callable[[Any], Any]


class Amended(NamedTuple):
    """An entry, with what later amendments say of its time and its standing."""

    entry: Entry
    at: int
    withdrawn: bool


@dataclass
class Folded:
    entries: list[Amended]
    creation: Amended | None
    values: Values = field(default_factory=dict)
    clashes: dict[str, list[Entry]] = field(default_factory=dict)

    def changing(self, name: str) -> list[Amended]:
        return [each for each in self.entries if name in each.entry.changes]


def fold(entries: Iterable[Amended], cautions: Mapping[str, Caution]) -> Folded:
    ordered = sorted(entries, key=lambda each: each.entry.order)
    folded = Folded(ordered, next((each for each in ordered if each.entry.creates), None))
    histories: dict[str, list[Amended]] = {}
    for each in ordered:
        for name in each.entry.changes:
            histories.setdefault(name, []).append(each)
    for name, history in histories.items():
        if rivals := _standing(history):
            folded.values[name] = _winner(rivals, name, cautions.get(name)).changes[name]
            if len(rivals) > 1 and len({canonical(each.changes[name]) for each in rivals}) > 1:
                folded.clashes[name] = rivals
    return folded


def heads(entries: Iterable[Entry], names: Iterable[str]) -> list[str]:
    """The ids that a new value for these fields must supersede."""
    known = list(entries)
    found: set[str] = set()
    for name in names:
        history = [entry for entry in known if name in entry.changes]
        replaced = {older for entry in history for older in entry.supersedes}
        found.update(entry.id for entry in history if entry.id not in replaced)
    return sorted(found)


def _standing(history: list[Amended]) -> list[Entry]:
    """The entries for one field that are neither withdrawn nor replaced, oldest first."""
    replaced: set[str] = set()
    standing = []
    for entry, _at, withdrawn in reversed(history):
        # A withdrawn creation keeps its values, so that the record can still be named.
        counts = entry.creates or not withdrawn
        if counts and entry.id not in replaced:
            standing.append(entry)
        if counts or entry.id in replaced:
            replaced.update(entry.supersedes)
    return standing[::-1]


def _winner(rivals: list[Entry], name: str, caution: Caution | None) -> Entry:
    if caution is None or len(rivals) == 1:
        return rivals[-1]
    return max(rivals, key=lambda entry: (caution(entry.changes[name]), entry.order))
