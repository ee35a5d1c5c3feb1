"""Naming, describing and pinning worksites."""

from fieldapp.doctrine.codes import Code, next_site_letter, team_prefix
from fieldapp.doctrine.geometry import Geometry, position
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.journal.transaction import Transaction
from fieldapp.language import _
from fieldapp.operations import ranges
from fieldapp.refusal import Refusal

# `position` is [latitude, longitude]; `outline` is a GeoJSON geometry.
DESCRIPTION = ("name", "address", "limits", "position", "arrow", "outline")


def create(
    tx: Transaction, values: Values, parent_id: str | None = None, *, imported: bool = False
) -> str:
    """`values`: DESCRIPTION, sector, numbered_by (a team's id), source (an import's digest).

    With `number` and `holder`, the worksite gets that number of the holder's ranges, or is refused.
    """
    fields = {key: values.get(key) for key in (*DESCRIPTION, "sector", "source")}
    if parent_id and values.get("number") is not None:
        raise Refusal(_("A sub-site takes its worksite’s number, and cannot be given another."))
    if parent_id:
        parent = tx.get("worksite", parent_id)
        code = _site_code(tx, parent)
        fields |= {"parent": parent_id, "sector": parent.get("sector")}
    else:
        team = tx.get("team", values["numbered_by"])["name"] if values.get("numbered_by") else ""
        code = _numbered(tx, Code(_letter(tx, fields["sector"]), 0, team=team_prefix(team)), values)
    return create_as(tx, code, fields, imported=imported)


def create_as(tx: Transaction, code: Code, fields: Values, *, imported: bool = False) -> str:
    """For a code that the caller knows to be free."""
    says: Values = {"action": "worksite.created", "code": str(code)}
    if imported:
        says["minor"] = True
    return str(tx.create("worksite", fields | {"id_parts": code._asdict()}, says)["id"])


def change(tx: Transaction, worksite_id: str, changes: Values) -> None:
    worksite = tx.get("worksite", worksite_id)
    described = {key: changes[key] for key in DESCRIPTION if key in changes}
    says = {"action": "worksite.changed", "code": worksite["code"]}
    tx.update("worksite", worksite_id, described, says)
    if changes.get("sector", worksite.get("sector")) != worksite.get("sector"):
        _move(tx, worksite, changes["sector"])


def set_outline(tx: Transaction, worksite_id: str, outline: Geometry | None) -> None:
    """A worksite with no position takes one inside its limits."""
    changes: Values = {"outline": outline}
    if outline and not tx.get("worksite", worksite_id).get("position"):
        changes["position"] = position(outline)
    change(tx, worksite_id, changes)


def pin(tx: Transaction, worksite_id: str, pinned: bool) -> None:
    """Pinned worksites head the list, in the order they were pinned."""
    place = tx.value("SELECT coalesce(max(pin), 0) + 1 FROM worksites") if pinned else None
    action = "worksite.pinned" if pinned else "worksite.unpinned"
    says = {"action": action, "code": tx.get("worksite", worksite_id)["code"]}
    tx.update("worksite", worksite_id, {"pin": place}, says)


def rename(tx: Transaction, worksite_id: str) -> None:
    """Give it the next free number, or letter for a sub-site. The old code stays an alias."""
    worksite = tx.get("worksite", worksite_id)
    if worksite.get("parent"):
        code = _site_code(tx, tx.get("worksite", worksite["parent"]))
    else:
        code = _with_next_number(tx, Code(**worksite["id_parts"]))
    _recode(tx, worksite, code, worksite.get("sector"))


def confirm_repainted(tx: Transaction, worksite_id: str) -> None:
    says = {"action": "worksite.repainted", "code": tx.get("worksite", worksite_id)["code"]}
    tx.update("worksite", worksite_id, {"repaint": False}, says)


def _move(tx: Transaction, worksite: Record, sector_id: str | None) -> None:
    """To another sector. The number is kept if it is free there, and the sites follow."""
    if worksite.get("parent"):
        raise Refusal(_("A sub-site stays in its worksite’s sector."), "sector")
    code = Code(**worksite["id_parts"])._replace(sector=_letter(tx, sector_id))
    if tx.value(
        """SELECT 1 FROM codes WHERE series = ? AND number = ? AND site = '' AND worksite != ?""",
        [code.series, code.number, worksite["id"]],
    ):
        code = _with_next_number(tx, code)
    _recode(tx, worksite, code, sector_id)


def _recode(tx: Transaction, worksite: Record, code: Code, sector_id: str | None) -> None:
    sites = tx.find("worksite", parent=worksite["id"])
    letters = [site["id_parts"]["site"] for site in sites]
    for index, letter in enumerate(letters):
        if letter in letters[:index]:  # each of two merged worksites had one
            letters[index] = next_site_letter(letters)
    for each, letter in zip((worksite, *sites), (code.site, *letters), strict=True):
        new = code._replace(site=letter)
        changes: Values = {"sector": sector_id}
        says = {"action": "worksite.moved", "code": str(new)}
        if str(new) != each["code"]:
            changes |= {"id_parts": new._asdict(), "repaint": True}
            says = {"action": "worksite.renamed", "code": str(new), "former": each["code"]}
        tx.update("worksite", each["id"], changes, says)


def _letter(state: State, sector_id: str | None) -> str:
    return str(state.get("sector", sector_id)["letter"]) if sector_id else ""


def _with_next_number(tx: Transaction, code: Code) -> Code:
    return code._replace(number=ranges.next_ordinary(tx, code.series))


def _numbered(tx: Transaction, code: Code, values: Values) -> Code:
    """A number that was asked for is on a wall by now, so it is never swapped for another."""
    if values.get("number") is None:
        return _with_next_number(tx, code)
    code = code._replace(number=values["number"])
    ranges.check_held(tx, values["holder"], code.number)
    if taken := tx.value(
        "SELECT code FROM codes WHERE series = ? AND number = ?", [code.series, code.number]
    ):
        raise Refusal(_("The code %(code)s is already taken.", code=taken))
    return code


def _site_code(state: State, parent: Record) -> Code:
    if parent.get("parent"):
        raise Refusal(_("A sub-site cannot be divided further."))
    code = Code(**parent["id_parts"])
    taken = state.rows(
        "SELECT site FROM codes WHERE series = ? AND number = ?", [code.series, code.number]
    )
    return code._replace(site=next_site_letter({site for (site,) in taken}))
