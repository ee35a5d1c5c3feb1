"""Sectors and their sub-sectors. A sub-sector (A.1) shares its sector's letter."""

from fieldapp.doctrine import codes
from fieldapp.forms.definition import Choice
from fieldapp.journal.entry import Values
from fieldapp.journal.memory import remembered
from fieldapp.journal.state import Condition, Record, State, among
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.refusal import NotFound, Refusal

# A scope is a sector's id (with its sub-sectors), or one of these.
WHOLE_INCIDENT = "all"
NO_SECTOR = "none"
DESCRIPTION = ("name", "chief", "outline", "channel", "post")


def label(sector: Record) -> str:
    return f"{sector['letter']}.{sector['part']}" if sector.get("part") else str(sector["letter"])


def title(sector: Record) -> str:
    return " · ".join(filter(None, (label(sector), sector.get("name"))))


@remembered
def every(state: State) -> list[Record]:
    """Each sector, followed by its sub-sectors."""
    return sorted(
        state.find("sector"), key=lambda s: (len(s["letter"]), s["letter"], s.get("part", 0))
    )


def choices(state: State) -> list[Choice]:
    return [
        Choice(sector["id"], label(sector), sector.get("name") or "") for sector in every(state)
    ]


def named(state: State, text: str) -> Record:
    """The sector whose label is `text`, such as `a` or `A.1`."""
    sectors = every(state)
    for sector in sectors:
        if label(sector) == text.strip().upper():
            return sector
    known = ", ".join(map(label, sectors)) or "–"
    raise NotFound(_("There is no sector “%(name)s”. Known: %(known)s", name=text, known=known))


def next_letter(state: State) -> str:
    return codes.next_sector_letter({sector["letter"] for sector in state.find("sector")})


def members(state: State, scope: str) -> list[str | None] | None:
    """The values of a `sector` column that lie in a scope; None if they all do."""
    if scope == WHOLE_INCIDENT:
        return None
    if scope == NO_SECTOR:
        return [None]
    sql = "SELECT id FROM sectors WHERE parent = ? AND NOT withdrawn ORDER BY at, clock, id"
    return [scope, *(child for (child,) in state.rows(sql, [scope]))]


def within(state: State, scope: str, column: str = "sector") -> Condition:
    ids = members(state, scope)
    if ids is None:
        return "1", []
    if scope == NO_SECTOR:
        return f"{column} IS NULL", []
    return among(column, ids)


def scope_title(state: State, scope: str) -> str:
    if scope == WHOLE_INCIDENT:
        return _("Whole incident")
    if scope == NO_SECTOR:
        return _("No sector")
    return _("Sector %(name)s", name=title(state.get("sector", scope)))


def create(tx: Transaction, values: Values, parent_id: str | None = None) -> str:
    """`values`: letter (the next one if blank), name, chief, outline (a GeoJSON geometry)."""
    fields = {key: values.get(key) for key in ("name", "chief", "outline", "source")}
    if parent_id:
        parent = tx.get("sector", parent_id)
        if parent.get("parent"):
            raise Refusal(_("A sub-sector cannot be divided further."))
        used = tx.value("SELECT count(*) FROM sectors WHERE parent = ?", [parent_id])
        fields |= {"letter": parent["letter"], "part": used + 1, "parent": parent_id}
    else:
        fields["letter"] = codes.read_sector_letter(values.get("letter") or next_letter(tx))
        if any(sector["letter"] == fields["letter"] for sector in tx.find("sector")):
            raise Refusal(_("Sector %(name)s already exists.", name=fields["letter"]), "letter")
    says = {"action": "sector.created", "sector": title(fields)}
    return str(tx.create("sector", fields, says)["id"])


def ensure(tx: Transaction, text: str) -> str:
    """The id of the sector with this label, created if it is a letter not yet in use."""
    try:
        return str(named(tx, text)["id"])
    except NotFound:
        return create(tx, {"letter": codes.read_sector_letter(text)})


def change(tx: Transaction, sector_id: str, changes: Values) -> None:
    """The letter is in painted codes, so it stays."""
    allowed: Values = {key: changes[key] for key in DESCRIPTION if key in changes}
    says = {"action": "sector.changed", "sector": title(tx.get("sector", sector_id) | allowed)}
    tx.update("sector", sector_id, allowed, says)


def free_label(state: State, sector: Record) -> Values:
    """A letter that no sector or code has had, or for a sub-sector the next number."""
    if sector.get("parent"):
        last = max(each["part"] for each in state.find("sector", parent=sector["parent"]))
        return {"letter": sector["letter"], "part": last + 1}
    used = {
        letter for (letter,) in state.rows("SELECT json_extract(data, '$.letter') FROM sectors")
    }
    while True:
        letter = codes.next_sector_letter(used)
        if not state.value("SELECT 1 FROM codes WHERE series = ?", [letter]):
            return {"letter": letter}
        used.add(letter)


def relabel(tx: Transaction, sector: Record) -> None:
    """For one of two sectors with one label. Its worksites keep their numbers."""
    new = free_label(tx, sector)
    tx.update("sector", sector["id"], new)
    if sector.get("parent"):
        return
    for child in tx.find("sector", parent=sector["id"]):
        tx.update("sector", child["id"], new)
    for member in members(tx, sector["id"]) or ():
        for worksite in tx.find("worksite", sector=member):
            code = codes.Code(**worksite["id_parts"])._replace(sector=new["letter"])
            says = {"action": "worksite.renamed", "code": str(code), "former": worksite["code"]}
            changes = {"id_parts": code._asdict(), "repaint": True}
            tx.update("worksite", worksite["id"], changes, says)
