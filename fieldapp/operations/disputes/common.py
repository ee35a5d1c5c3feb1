"""What the finders and their remedies share."""

from collections.abc import Callable, Hashable, Iterable, Iterator

from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.operations.disputes import Remedy, Side


def pairs(
    records: Iterable[Record], name: Callable[[Record], Hashable]
) -> Iterator[tuple[Record, Record]]:
    """The first two of each name. Every tablet keeps the same one, so merges cannot cross."""
    named: dict[Hashable, list[Record]] = {}
    for record in sorted(records, key=lambda each: (each["clock"], each["id"])):
        named.setdefault(name(record), []).append(record)
    return ((same[0], same[1]) for same in named.values() if len(same) > 1)


def side(record: Record, text: str, remedy: Remedy | None = None) -> Side:
    return Side(text, record["author"], record["at"], remedy=remedy)


def say(tx: Transaction, action: str, about: Values | None = None, **words: object) -> None:
    """The log's line, on a record of its own so that it stands whatever is withdrawn."""
    tx.create("note", about or {}, {"action": f"settled.{action}", **words})


def merge(tx: Transaction, kind: str, kept: Record, spare: Record, keys: Iterable[str]) -> None:
    """The kept record takes from the spare whichever of `keys` it had left blank."""
    gained = {k: spare[k] for k in keys if kept.get(k) is None and spare.get(k) is not None}
    tx.update(kind, kept["id"], gained)
    tx.write(kind, spare["id"], {"same_as": kept["id"]})


def keep_apart(tx: Transaction, kind: str, spare: Record) -> None:
    """Said in so many words, so that it clashes with a merge made elsewhere."""
    tx.update(kind, spare["id"], {"same_as": None})


def accepted(state: State) -> set[str]:
    """The disputes that someone chose to leave as they are."""
    return {
        key
        for (key,) in state.rows("SELECT accepts FROM notes WHERE accepts > '' AND NOT withdrawn")
    }
