"""Who leads each sector, from where and on which channel. Orders show it, and write it back."""

from collections.abc import Sequence

from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import sectors
from fieldapp.refusal import NotFound, Refusal


def channels(state: State) -> dict[str, str]:
    """The known channels, by sector id; the command channel is under "incident"."""
    held = {"incident": state.incident} | {each["id"]: each for each in sectors.every(state)}
    return {key: record["channel"] for key, record in held.items() if record.get("channel")}


def rows(listed: Sequence[Record], keys: Sequence[str]) -> list[Values]:
    return [
        {"sector": sectors.title(each)} | {key: each[key] for key in keys if each.get(key)}
        for each in listed
    ]


def sector_in(state: State, cell: str) -> Record:
    """The sector that a table's cell names: `a`, `A.1` or `A · Old town`."""
    return sectors.named(state, cell.partition("·")[0])


def absorb(tx: Transaction, changes: Values, keys: Sequence[str]) -> Values:
    """Write `channel`, and these columns of `sectors`, in the record. Return the other changes."""
    if "channel" in changes and changes["channel"] != tx.incident.get("channel"):
        says = {"action": "radio.channel", "channel": changes["channel"] or "–"}
        tx.update("incident", tx.incident["id"], {"channel": changes["channel"]}, says)
    seen = set()
    for row in changes.get("sectors") or ():
        sector = _sector_of(tx, row)
        if sector["id"] in seen:
            label = sectors.label(sector)
            raise Refusal(_("Sector %(name)s is on two lines.", name=label), "sectors")
        seen.add(sector["id"])
        differing = {key: row.get(key) for key in keys if row.get(key) != sector.get(key)}
        if name := row["sector"].partition("·")[2].strip():
            differing |= {"name": name} if name != sector.get("name") else {}
        sectors.change(tx, sector["id"], differing)
    return {key: value for key, value in changes.items() if key not in ("channel", "sectors")}


def _sector_of(tx: Transaction, row: Values) -> Record:
    """A letter not yet in use makes a new sector."""
    if not row.get("sector"):
        raise Refusal(_("Give each line its sector’s letter."), "sectors")
    try:
        return sector_in(tx, row["sector"])
    except NotFound as unknown:
        letter = row["sector"].partition("·")[0].strip()
        if len(letter) != 1:
            raise Refusal(unknown.message, "sectors") from None
    try:
        return tx.get("sector", sectors.ensure(tx, letter))
    except Refusal as refusal:
        raise Refusal(refusal.message, "sectors") from None
